import { FilePlus, FileUp, FolderPlus, X } from "lucide-react";
import { useRef } from "react";
import { useFormats } from "../api/queries";
import type { Options } from "../api/types";
import { ChoiceFields } from "../order/choice-fields";
import { choose, orderOf, useChoices } from "../order/choices";
import { LanguageBar } from "../order/language-bar";
import { OrderCheck } from "../order/order-check";
import { useStore } from "../store";
import { Button, IconButton } from "../ui/buttons";
import { FileIcon, formatOfName } from "../ui/file-icon";
import { Empty, Notice, ProgressBar } from "../ui/states";
import { counted, formatNumber, formatSize } from "../wording";
import { addFiles, filesOfList, type PickedFile, pickedFiles } from "./picked-files";
import { uploading } from "./send-files";
import { EstimateDialog, StartButtons } from "./start-job";

const MOST_LISTED = 200;

function PickButton({ folder, primary }: { folder?: boolean; primary?: boolean }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button
        kind={primary ? "primary" : "plain"}
        icon={folder ? FolderPlus : FilePlus}
        onClick={() => input.current?.click()}
      >
        {folder ? "Add a folder" : "Add files"}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        multiple
        {...(folder && { webkitdirectory: "" })}
        onChange={({ target }) => {
          addFiles(filesOfList(target.files));
          target.value = "";
        }}
      />
    </>
  );
}

function FileRow({ picked, isLeftOut }: { picked: PickedFile; isLeftOut: boolean }) {
  const { path, file, isStale } = picked;
  const format = formatOfName(useFormats(), path);
  const remove = () => pickedFiles.set(pickedFiles.get().filter((other) => other !== picked));
  return (
    <li className={isLeftOut ? "left-out" : undefined}>
      <FileIcon name={path} />
      <div className="grow">
        <bdi className="clipped name">{path}</bdi>
        <small>
          {isLeftOut
            ? "Left out: not a format that Isoglot translates"
            : (format?.name ?? "Told by its content")}
          {` · ${formatSize(file.size)}`}
          {!path.endsWith(file.name) && " · renamed, since another file has its name"}
        </small>
      </div>
      {isStale && <span className="badge error">Changed on disk</span>}
      <IconButton icon={X} label={`Remove ${path}`} onClick={remove} />
    </li>
  );
}

function findExcess(
  count: number,
  bytes: number,
  { files, uploadMb }: Options["limits"],
): string | undefined {
  if (count > files) return `One job holds at most ${formatNumber(files)} files.`;
  return bytes > uploadMb * 2 ** 20 ? `One job holds at most ${formatNumber(uploadMb)} MB.` : undefined;
}

export function FilesScreen({ options }: { options: Options }) {
  const choices = useChoices(options);
  const picked = useStore(pickedFiles);
  const formats = useFormats();
  // A file that was picked by itself is sent whatever its name: the service looks at its content.
  const isLeftOut = ({ path }: PickedFile) => !!formats && path.includes("/") && !formatOfName(formats, path);
  const files = picked.filter((file) => !isLeftOut(file));
  const bytes = files.reduce((sum, { file }) => sum + file.size, 0);
  const excess = findExcess(files.length, bytes, options.limits);
  const upload = useStore(uploading);
  const order = orderOf(choices, "files");

  return (
    <div className="stack roomy">
      <header>
        <h1>Translate files</h1>
        <p className="muted">The same file comes back, with only the words changed.</p>
      </header>
      <div className="card">
        <LanguageBar choices={choices} choose={choose} />
        {picked.length === 0 ? (
          <div className="drop-zone">
            <Empty icon={FileUp} title="Drop files or whole folders here">
              <p>
                Word, PowerPoint, Excel, PDF, images, audio and video, web pages, subtitles and locale files,
                up to {formatNumber(options.limits.uploadMb)} MB at a time.
              </p>
              <div className="row">
                <PickButton primary />
                <PickButton folder />
              </div>
            </Empty>
          </div>
        ) : (
          <>
            <ul className="list picked" aria-label="Files to translate" inert={upload !== undefined}>
              {picked.slice(0, MOST_LISTED).map((file) => (
                <FileRow key={file.path} picked={file} isLeftOut={isLeftOut(file)} />
              ))}
              {picked.length > MOST_LISTED && (
                <li className="muted">and {formatNumber(picked.length - MOST_LISTED)} more</li>
              )}
            </ul>
            {excess && <Notice tone="error">{excess} Remove some, and send them as another job.</Notice>}
            <footer className="card-footer">
              {upload ? (
                <>
                  <ProgressBar share={upload.share} label="Upload" />
                  <span className="muted">{upload.step}</span>
                  <Button onClick={upload.stop}>Cancel</Button>
                </>
              ) : (
                <>
                  <PickButton />
                  <PickButton folder />
                  <Button kind="quiet" onClick={() => pickedFiles.set([])}>
                    Clear
                  </Button>
                  <span className="muted grow total">
                    {formatSize(bytes)}
                    {picked.length > files.length &&
                      ` · ${counted(picked.length - files.length, "file")} left out`}
                  </span>
                  <StartButtons
                    {...{ files, order }}
                    engine={options.engine}
                    disabled={files.length === 0 || !!excess}
                  />
                </>
              )}
            </footer>
          </>
        )}
      </div>
      <ChoiceFields options={options} choices={choices} choose={choose} subject="files" />
      <OrderCheck order={order} />
      <EstimateDialog />
    </div>
  );
}
