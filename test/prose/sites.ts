// Two small sites that use their generators' own syntax.

export const HUGO_SITE = {
  "hugo.toml": 'baseURL = "/"\ndisableKinds = ["taxonomy", "term", "RSS", "sitemap"]\n',
  "layouts/_default/single.html": "<h1>{{ .Title }}</h1>{{ .Content }}",
  "layouts/_default/list.html": "<h1>{{ .Title }}</h1>{{ .Content }}",
  "layouts/shortcodes/note.html":
    '<aside class="{{ .Get "kind" }}"><b>{{ .Get "title" }}</b>{{ .Inner | markdownify }}</aside>',
  "content/_index.md": `---
title: The allotment
---

Start with [the beds]({{< ref "beds.md#digging-it-in" >}}), then read [about *compost*][compost].
Ask at the gate [mornings only] or see [below](#opening-hours).

{{< figure
    src="/gate.png"
    alt="The green gate"
    caption="Push it firmly" >}}

## Opening hours

| Day | Where |
| --- | ----- |
| Monday | [First bed]({{< relref "beds.md" >}}) |

[compost]: {{< ref "beds.md#compost" >}}
`,
  "content/beds.md": `+++
title = "Raised beds"
+++

## Digging it in

{{< note kind="warning" title="Mind your back" >}}
Lift with **both** knees.
{{< /note >}}

{{< highlight python >}}
for bed in beds:

    water(bed, "every day")
{{< /highlight >}}

## Compost

Turn it with \`fork --deep\` once a month.

## Compost

Go back to [the second heap](#compost-1).
`,
};

export const mkdocsSite = (extensions: string[]) => ({
  "mkdocs.yml": `site_name: Allotment
theme: { name: null, custom_dir: theme }
plugins: []
markdown_extensions: [${["admonition", "footnotes", "def_list", ...extensions].join(", ")}]
`,
  "theme/main.html": "{{ page.content }}",
  "docs/index.md": `# The allotment

Read [how to dig](beds.md#digging-cafe-beds) and [the other heap](beds.md#compost_1).[^when]

!!! warning "Mind the gate"

    It swings [both ways] in the wind.

    - Close it
    - Lock it with \`key --turn\`

Mulch
:   A cover for the soil

[^when]: Best in autumn.
`,
  "docs/beds.md": `# Raised beds

## Digging café beds

\`\`\`python
water(bed, "every day")
\`\`\`

![The first bed](bed.png "Seen from the gate")

## Compost

## Compost

Go [up](#raised-beds).
`,
  "docs/bed.png": "",
});
