import { ChartColumn, Compass, FileUp, FolderClock, ListChecks, LogOut, Type } from "lucide-react";
import { useEffect, useRef } from "react";
import { apiKey, forgetKey } from "../api/key";
import { useOptions } from "../api/queries";
import type { Options } from "../api/types";
import { UnsavedEdits } from "../editor/save-state";
import { DropOverlay } from "../files/drop-overlay";
import { FilesScreen } from "../files/files-screen";
import { FoldersScreen } from "../folders/folders-screen";
import { HistoryScreen } from "../history/history-screen";
import { JobScreen } from "../jobs/job-screen";
import { JobsScreen } from "../jobs/jobs-screen";
import { useStore } from "../store";
import { TextScreen } from "../text/text-screen";
import { IconButton } from "../ui/buttons";
import { CrashGuard } from "../ui/crash-guard";
import { Empty, Loaded } from "../ui/states";
import { Toasts } from "../ui/toasts";
import { KeyDialog } from "./key-dialog";
import logo from "./logo.svg";
import { type Route, useRoute } from "./route";
import { ThemeButton } from "./theme-button";

const SCREENS = [
  { screen: "text", title: "Text", icon: Type },
  { screen: "files", title: "Files", icon: FileUp },
  { screen: "jobs", title: "Jobs", icon: ListChecks },
  { screen: "folders", title: "Folders", icon: FolderClock },
  { screen: "history", title: "History", icon: ChartColumn },
];

function Screen({ route: { screen, id, parameters }, options }: { route: Route; options: Options }) {
  switch (screen) {
    case "text":
      return <TextScreen options={options} />;
    case "files":
      return <FilesScreen options={options} />;
    case "jobs":
      return id ? <JobScreen id={id} parameters={parameters} /> : <JobsScreen options={options} />;
    case "folders":
      return <FoldersScreen options={options} />;
    case "history":
      return <HistoryScreen showsTrends={id === "trends"} />;
    default:
      return (
        <Empty icon={Compass} title="There is no such page">
          <a href="#/text">Go to the start</a>
        </Empty>
      );
  }
}

export function App() {
  const route = useRoute();
  const options = useOptions();
  const key = useStore(apiKey);
  const main = useRef<HTMLElement>(null);
  const place = `${route.screen}/${route.id ?? ""}`;
  const title = SCREENS.find(({ screen }) => screen === route.screen)?.title;

  // biome-ignore lint/correctness/useExhaustiveDependencies: each place starts at its top
  useEffect(() => {
    document.title = title ? `${title} · Isoglot` : "Isoglot";
    scrollTo(0, 0);
  }, [title, place]);

  return (
    <>
      <button type="button" className="button primary skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <header className="masthead">
        <a className="brand" href="#/text">
          <img src={logo} alt="" width={26} height={26} />
          Isoglot
        </a>
        <nav aria-label="Main">
          {SCREENS.map(({ screen, title: name, icon: Icon }) => (
            <a key={screen} href={`#/${screen}`} aria-current={screen === route.screen ? "page" : undefined}>
              <Icon />
              {name}
            </a>
          ))}
        </nav>
        <div className="row">
          <UnsavedEdits />
          <a className="button quiet api" href="docs" target="_blank" rel="noreferrer">
            API
          </a>
          <ThemeButton />
          {key && (
            <span className="signed-in" title="The end of the API key that is signed in">
              Key …{key.slice(-4)}
            </span>
          )}
          {key && <IconButton icon={LogOut} label="Forget the API key" onClick={forgetKey} />}
        </div>
      </header>
      <main ref={main} tabIndex={-1}>
        <CrashGuard key={place}>
          <Loaded query={options}>{(loaded) => <Screen route={route} options={loaded} />}</Loaded>
        </CrashGuard>
      </main>
      <DropOverlay />
      <KeyDialog />
      <Toasts />
    </>
  );
}
