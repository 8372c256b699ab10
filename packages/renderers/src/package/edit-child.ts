import { openProperties, type Properties, printProperties, setChild } from "../splice/office/edit-element.js";

/** Changes a child that has children of its own, and makes it where there is none. */
export function editChild(
  parent: Properties,
  order: readonly string[],
  local: string,
  edit: (child: Properties) => void,
): void {
  const old = parent.children.find((child) => child.local === local);
  const child = openProperties(old?.markup ?? "", parent.name.replace(/[^:]+$/, local));
  edit(child);
  if (!old) setChild(parent, order, local);
  const own = parent.children.find((each) => each.local === local);
  if (own) own.markup = printProperties(child);
}
