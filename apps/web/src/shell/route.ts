import { createStore, useStore } from "../store";

/** `#/jobs/ID?file=2` is `{ screen: "jobs", id: "ID" }` with the parameter `file`. */
export interface Route {
  screen: string;
  id?: string;
  parameters: URLSearchParams;
}

function currentRoute(): Route {
  const [path = "", query] = location.hash.replace(/^#\/?/, "").split("?");
  const [screen, id] = path.split("/");
  return { screen: screen || "text", id: id || undefined, parameters: new URLSearchParams(query) };
}

const route = createStore(currentRoute());
addEventListener("hashchange", () => route.set(currentRoute()));

export const useRoute = () => useStore(route);

export function navigate(link: string): void {
  location.hash = link;
}

export function jobLink(id: string, parameters: Record<string, string> = {}): string {
  return `#/jobs/${id}?${new URLSearchParams(parameters)}`.replace(/\?$/, "");
}

/** Goes on without leaving a step in the browser's history. */
export function redirect(link: string): void {
  location.replace(link);
}
