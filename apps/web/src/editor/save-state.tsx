import { CloudAlert, CloudCheck } from "lucide-react";
import type { OutputAddress } from "../api/types";
import { jobLink, useRoute } from "../shell/route";
import { useStore } from "../store";
import { Button, Spinner } from "../ui/buttons";
import { counted } from "../wording";
import { editsOf, outage, outbox, sendEdits } from "./outbox";

export function SaveState({ address, hasEdits }: { address: OutputAddress; hasEdits: boolean }) {
  const edits = editsOf(useStore(outbox), address);
  const failure = useStore(outage);
  const refused = edits.filter(({ refusal }) => refusal).length;

  function state() {
    if (failure && edits.length > refused) {
      return (
        <span className="row trouble" title={failure}>
          <CloudAlert />
          Not saved yet; kept in this browser
          <Button onClick={sendEdits}>Retry now</Button>
        </span>
      );
    }
    if (refused > 0) {
      return (
        <span className="row trouble">
          <CloudAlert />
          {counted(refused, "edit")} cannot be saved
        </span>
      );
    }
    return (
      <span className="row">
        {edits.length > 0 ? <Spinner /> : <CloudCheck />}
        {edits.length > 0 ? "Saving…" : hasEdits ? "All edits saved" : "Edits save by themselves"}
      </span>
    );
  }

  return (
    <div className="save-state" role="status">
      {state()}
    </div>
  );
}

/** On other screens, leads back to edits that have yet to get through. */
export function UnsavedEdits() {
  const edits = [...useStore(outbox).values()].filter(({ refusal }) => !refusal);
  const failure = useStore(outage);
  const { id } = useRoute();
  const [first] = edits;
  if (!first || !failure || first.job === id) return null;
  return (
    <a className="badge error" href={jobLink(first.job, { file: String(first.file), to: first.to })}>
      {counted(edits.length, "unsaved edit")}
    </a>
  );
}
