import { type ReactNode, useId, useLayoutEffect, useRef } from "react";
import { Button } from "./buttons";

interface DialogProps {
  title: string;
  wide?: boolean;
  onSubmit(): void;
  /** Without it, the dialog cannot be dismissed. */
  onDismiss?(): void;
  children: ReactNode;
}

export function Dialog({ title, wide, onSubmit, onDismiss, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing it, before it is removed, gives the focus back to where it was.
    return () => element?.close();
  }, []);
  return (
    <dialog
      ref={dialog}
      className={wide ? "wide" : undefined}
      aria-labelledby={titleId}
      onClose={onDismiss ?? (() => dialog.current?.showModal())}
    >
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit();
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
      </form>
    </dialog>
  );
}

interface ConfirmProps {
  title: string;
  action: string;
  decline?: string;
  onConfirm(): void;
  onClose(): void;
  children: ReactNode;
  /** A choice that goes with the action. */
  choice?: ReactNode;
}

export function Confirm({
  title,
  action,
  decline = "Keep it",
  onConfirm,
  onClose,
  children,
  choice,
}: ConfirmProps) {
  function confirm() {
    onClose();
    onConfirm();
  }
  return (
    <Dialog title={title} onSubmit={confirm} onDismiss={onClose}>
      <p className="muted">{children}</p>
      {choice}
      <div className="row end">
        <Button onClick={onClose}>{decline}</Button>
        <Button type="submit" kind="danger">
          {action}
        </Button>
      </div>
    </Dialog>
  );
}
