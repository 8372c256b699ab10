import type { Warning } from "@isoglot/model";
import { useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { isPassing, requestJson } from "../api/request";
import { wordProblem } from "../problems/word-problem";
import { Notice } from "../ui/states";
import type { Order } from "./choices";

const PAUSE_MS = 400;

/** What the service would refuse or ignore in an order. Where it cannot say, the order itself finds out. */
async function check(order: Order, signal?: AbortSignal): Promise<{ refusal?: string; warnings: Warning[] }> {
  try {
    return await requestJson("check", { method: "POST", body: order, signal });
  } catch (error) {
    return {
      refusal: isPassing(error) || !(error instanceof Error) ? undefined : error.message,
      warnings: [],
    };
  }
}

export async function requireAcceptable(order: Order, signal?: AbortSignal): Promise<void> {
  const { refusal } = await check(order, signal);
  if (refusal) throw new Error(refusal);
}

/** Says, while the options are being chosen, which of them will not work. */
export function OrderCheck({ order }: { order: Order }) {
  // A password cannot be judged without its file.
  const wanted = JSON.stringify({ ...order, settings: { ...order.settings, password: undefined } });
  const [asked, setAsked] = useState(wanted);
  useEffect(() => {
    const pause = setTimeout(() => setAsked(wanted), PAUSE_MS);
    return () => clearTimeout(pause);
  }, [wanted]);
  const { data } = useQuery({
    queryKey: ["check", asked],
    queryFn: ({ signal }) => check(JSON.parse(asked), signal),
    refetchOnWindowFocus: false,
  });
  if (!data || asked !== wanted) return null;
  if (data.refusal) return <Notice tone="error">{data.refusal}</Notice>;
  return data.warnings.map((warning) => (
    <Notice key={warning.message} tone="warning">
      {wordProblem(warning)}
    </Notice>
  ));
}
