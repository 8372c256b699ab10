import { useQuery } from "@tanstack/react-query";
import { CalendarClock, FolderLock } from "lucide-react";
import { requestJson } from "../api/request";
import type { Options, ScheduleView } from "../api/types";
import { isUnfinished } from "../jobs/status";
import { Empty, Loaded } from "../ui/states";
import { FolderForm } from "./folder-form";
import { ScheduleRow } from "./schedule-row";

const POLL_MS = { busy: 1000, idle: 10_000 };

export function FoldersScreen({ options }: { options: Options }) {
  const query = useQuery({
    queryKey: ["schedules"],
    queryFn: async () => (await requestJson<{ schedules: ScheduleView[] }>("schedules")).schedules,
    refetchInterval: ({ state }) =>
      state.data?.some(({ lastRun }) => lastRun && isUnfinished(lastRun)) ? POLL_MS.busy : POLL_MS.idle,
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
      {hasRoots ? (
        <FolderForm options={options} />
      ) : (
        <div className="card">
          <Empty icon={FolderLock} title="No folder on the server is open to this page">
            <p>
              Start the service with <code>isoglot serve --root FOLDER</code> to allow one. A folder on your
              own computer can go under <a href="#/files">Files</a>.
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
                      <ScheduleRow key={schedule.id} schedule={schedule} />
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
