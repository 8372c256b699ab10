import { Component, type ReactNode } from "react";
import { Failure } from "./states";

/** Shows what went wrong, rather than a blank page. The usual cause is a part of the page that did not load. */
export class CrashGuard extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override render() {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
