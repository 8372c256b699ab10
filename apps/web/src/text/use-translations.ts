import { useQueries } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { requestJson } from "../api/request";
import type { TextResult } from "../api/types";
import type { Order } from "../order/choices";
import { noteSent } from "./draft";

const PAUSE_MS = 450;

export interface LiveTranslation {
  to: string;
  /** The latest that came, which is for an earlier text while `isPending`. */
  result?: TextResult;
  isPending: boolean;
  error?: Error;
  retry(): void;
}

/** Translates once the typing pauses. Each language has a request of its own, so none waits for another. */
export function useTranslations(text: string, draft: string, { to, ...order }: Order): LiveTranslation[] {
  const wanted = text.trim() ? JSON.stringify({ text, draft, ...order }) : "";
  const [asked, setAsked] = useState(wanted);
  const [latest, setLatest] = useState<Record<string, TextResult>>({});

  useEffect(() => {
    if (!wanted) setLatest({});
    const pause = setTimeout(
      () => {
        noteSent();
        setAsked(wanted);
      },
      wanted ? PAUSE_MS : 0,
    );
    return () => clearTimeout(pause);
  }, [wanted]);

  async function translate(language: string, signal: AbortSignal) {
    const body = { ...JSON.parse(asked), to: language };
    const answer = await requestJson<{ translations: [TextResult] }>("translate", {
      method: "POST",
      body,
      signal,
    });
    const [result] = answer.translations;
    setLatest((known) => ({ ...known, [language]: result }));
    return result;
  }

  const queries = useQueries({
    queries: to.map((language) => ({
      queryKey: ["translation", language, asked],
      queryFn: ({ signal }: { signal: AbortSignal }) => translate(language, signal),
      enabled: asked !== "",
      staleTime: Infinity,
      refetchOnWindowFocus: false,
    })),
  });

  return to.map((language, place) => {
    const query = wanted ? queries[place] : undefined;
    const isPending = query !== undefined && (wanted !== asked || query.isFetching);
    const error = isPending ? undefined : (query?.error ?? undefined);
    const result = query && !error ? (query.data ?? latest[language]) : undefined;
    return { to: language, result, isPending, error, retry: () => query?.refetch() };
  });
}
