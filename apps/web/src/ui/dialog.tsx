import { type ReactNode, useId, useLayoutEffect, useRef } from "react";
import { Button } from "./buttons";

interface DialogProps {
  title: string;
  onSubmit(): void;
  /** Without it, the dialog cannot be dismissed. */
  onDismiss?(): void;
  children: ReactNode;
}

export function Dialog({ title, onSubmit, onDismiss, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing it, before it is removed, gives the focus back to where it was.
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={onDismiss ?? (() => dialog.current?.showModal())}>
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
  onConfirm(): void;
  onClose(): void;
  children: ReactNode;
}

export function Confirm({ title, action, onConfirm, onClose, children }: ConfirmProps) {
  function confirm() {
    onClose();
    onConfirm();
  }
  return (
    <Dialog title={title} onSubmit={confirm} onDismiss={onClose}>
      <p className="muted">{children}</p>
      <div className="row end">
        <Button onClick={onClose}>Keep it</Button>
        <Button type="submit" kind="danger">
          {action}
        </Button>
      </div>
    </Dialog>
  );
}
