import { useQuery } from "@tanstack/react-query";
import { CalendarClock, FolderLock } from "lucide-react";
import type { Options } from "../api/types";
import { isUnfinished } from "../jobs/status";
import { Empty, Loaded, Notice } from "../ui/states";
import { NewFolderForm } from "./folder-form";
import { ScheduleRow } from "./schedule-row";
import { SCHEDULES } from "./schedules";

const POLL_MS = { busy: 1000, idle: 5000 };

export function FoldersScreen({ options }: { options: Options }) {
  const query = useQuery({
    ...SCHEDULES,
    refetchInterval: ({ state }) =>
      state.error || state.data?.some(({ lastRun }) => lastRun && isUnfinished(lastRun))
        ? POLL_MS.busy
        : POLL_MS.idle,
  });
  const hasRoots = options.roots.length > 0;

  return (
    <div className="stack roomy">
      <header>
        <h1>Folders and schedules</h1>
        <p className="muted">
          Keep a folder on the server translated. Each run does only what is new or changed.
        </p>
      </header>
      {query.data && query.error && (
        <Notice tone="error">The schedules below may be out of date. {query.error.message}</Notice>
      )}
      {hasRoots ? (
        <NewFolderForm options={options} />
      ) : (
        <div className="card">
          <Empty icon={FolderLock} title="No folder on the server is open to this page">
            <p>
              Whoever runs the service can open one. A folder on your own computer can go under{" "}
              <a href="#/files">Files</a>.
            </p>
          </Empty>
        </div>
      )}
      {(hasRoots || !!query.data?.length) && (
        <section className="stack">
          <h2>Schedules</h2>
          <div className="card">
            <Loaded query={query}>
              {(schedules) =>
                schedules.length === 0 ? (
                  <Empty icon={CalendarClock} title="No schedules yet">
                    <p>Under “When” above, choose how often a folder should be brought up to date.</p>
                  </Empty>
                ) : (
                  <ul className="list" aria-label="Schedules">
                    {schedules.map((schedule) => (
                      <ScheduleRow key={schedule.id} schedule={schedule} options={options} />
                    ))}
                  </ul>
                )
              }
            </Loaded>
          </div>
        </section>
      )}
    </div>
  );
}
