import { type Language, listLanguages } from "@isoglot/model";
import { MutationCache, QueryClient, useQuery } from "@tanstack/react-query";
import { showToast } from "../ui/toasts";
import { requestJson, ServiceError } from "./request";
import type { Format, Options } from "./types";

export const queryClient = new QueryClient({
  // An action that fails says so, unless it has a place of its own to do that.
  mutationCache: new MutationCache({
    onError(error, _variables, _context, mutation) {
      if (!mutation.meta?.showsError) showToast(error.message, "error");
    },
  }),
  defaultOptions: {
    // The service may be on this machine, so the browser's idea of being offline says nothing.
    mutations: { networkMode: "always" },
    queries: {
      networkMode: "always",
      retry: (failures, error) => failures < 1 && error instanceof ServiceError && error.status === 0,
    },
  },
});

export function useOptions() {
  return useQuery({
    queryKey: ["options"],
    queryFn: () => requestJson<Options>("options"),
    staleTime: 60_000,
  });
}

/** The service knows more languages by their own names than a browser does. */
export function useLanguages(): readonly Pick<Language, "tag" | "name" | "nativeName">[] {
  const queryFn = async () => (await requestJson<{ languages: Language[] }>("languages")).languages;
  return (
    useQuery({ queryKey: ["languages"], queryFn, staleTime: Infinity, placeholderData: listLanguages })
      .data ?? []
  );
}

export function useFormats(): Format[] | undefined {
  const queryFn = () => requestJson<{ formats: Format[] }>("formats");
  return useQuery({ queryKey: ["formats"], queryFn, staleTime: Infinity }).data?.formats;
}
