import { requestJson } from "../api/request";
import type { ScheduleView } from "../api/types";

export const SCHEDULES = {
  queryKey: ["schedules"],
  queryFn: async () => (await requestJson<{ schedules: ScheduleView[] }>("schedules")).schedules,
};
