import { ChevronDown, ChevronUp } from "lucide-react";
import { useState } from "react";
import { recall, remember } from "../browser-storage";
import { Button } from "../ui/buttons";
import { capitalised } from "../wording";
import { isLasting, Pane } from "./pane";
import { hasPages, pageOfSpot, type Spot, usePointing, type Viewed } from "./pointing";
import { usePreview } from "./use-preview";

interface PageDockProps {
  viewed: Viewed;
  spot: Spot;
  onChoose(segment: string): void;
}

function Sides({ viewed, spot, onChoose }: PageDockProps) {
  const pointing = usePointing(viewed, onChoose, spot);
  // Only a TIFF comes a page at a time.
  const page = viewed.page?.mime === "image/tiff" ? (pageOfSpot(pointing.source) ?? 1) : 1;
  const source = usePreview(viewed, "source", page);
  const result = usePreview(viewed, "result", page);
  if (isLasting(source.error))
    return <p className="remark">The page cannot be shown. {source.error.message}</p>;
  return (
    <div className="dock-sides">
      <section className="pane" aria-label="Before">
        <Pane query={source} label="Original" pointing={pointing.source} />
      </section>
      <section className="pane" aria-label="After" aria-busy={result.isFetching || viewed.page?.rendering}>
        <Pane query={result} label="Translation" pointing={pointing.result} />
      </section>
    </div>
  );
}

/** Stays at the foot of the editor, and shows the page of the segment that is being looked at. */
export function PageDock(props: PageDockProps) {
  const { viewed, spot } = props;
  const [isOpen, setOpen] = useState(() => recall<boolean>("dock") ?? true);
  if (!hasPages(viewed.page?.mime)) return null;
  const place = spot.place ?? viewed.page?.segments.find(({ id }) => id === spot.segment)?.place;

  function toggle() {
    remember("dock", !isOpen);
    setOpen(!isOpen);
  }

  return (
    <aside className="dock" aria-label="The page, before and after">
      <div className="dock-head">
        <h2 className="eyebrow clipped">
          {place ? `${capitalised(place)}, before and after` : "Before and after"}
        </h2>
        <Button kind="quiet" icon={isOpen ? ChevronDown : ChevronUp} onClick={toggle}>
          {isOpen ? "Hide the page" : "Show the page"}
        </Button>
      </div>
      {isOpen && <Sides {...props} />}
    </aside>
  );
}
