import { useState } from "react";
import { giveKey, keyRequest } from "../api/key";
import { useStore } from "../store";
import { Button } from "../ui/buttons";
import { Dialog } from "../ui/dialog";
import { Checkbox, Field } from "../ui/fields";
import { Notice } from "../ui/states";

export function KeyDialog() {
  const asked = useStore(keyRequest);
  const [key, setKey] = useState("");
  const [isLasting, setLasting] = useState(false);
  if (!asked) return null;
  return (
    <Dialog title="Enter your API key" onSubmit={() => giveKey(key.trim(), isLasting)}>
      <p className="muted">This service keeps each key’s jobs apart. Whoever runs it can give you one.</p>
      {asked.refused && <Notice tone="error">The service did not accept that key.</Notice>}
      <Field label="API key">
        <input
          type="password"
          required
          pattern="[ -~]+"
          title="Latin letters, digits and punctuation"
          autoComplete="current-password"
          value={key}
          onChange={(event) => setKey(event.target.value)}
        />
      </Field>
      <Checkbox label="Remember it in this browser" checked={isLasting} onChange={setLasting} />
      <Button type="submit" kind="primary">
        Continue
      </Button>
    </Dialog>
  );
}
