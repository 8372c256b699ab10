/** Diagrams of each kind, with the texts that are to be translated between « and ». */
export const DIAGRAMS = [
  `---
title: «Orders»
---
%%{init: {"theme": "dark"}}%%
flowchart LR
  accTitle: «How orders flow»
  a[«Take order»] --> b{«Is it paid?»} -->|«yes»| c([«Pack it»]) & d[(«Store»)]
  b -- «not yet» --> e>«Remind them»] -. «much later» .-> f(("«Give up (for now)»"))
  g[/«Read input»/] ==> h{{«Decide»}} --- i[fa:fa-car «Drive there»]:::fast
  j@{ shape: rect, label: "«New shape»" }
  subgraph one [«Back office»]
    direction TB
    k["«First line»<br/>«second line»"]
  end
  subgraph "«Front desk»"
    l
  end
  click a "https://example.org/a" "«Open the order»"
  style a fill:#f9f,stroke:#333`,
  `sequenceDiagram
  box Aqua «The shop»
  participant a as «Shop clerk»
  end
  actor Bob
  a->>+Bob: «Are you ready?»
  loop «Every minute»
    Bob-->>-a: «Not yet»
  end
  Note over a,Bob: «They wait»`,
  `stateDiagram-v2
  state "«Waiting for payment»" as w
  [*] --> w: «Order placed»
  w:::slow --> done
  done : «All finished»
  note right of w
    «May take days»
  end note`,
  `classDiagram
  Order "1" --> "many" Line : «holds»
  Order : +int total
  note for Order "«Never deleted»"`,
  `erDiagram
  CUSTOMER ||--o{ ORDER : «places»
  ORDER ||--|{ LINE : "«is made of»"
  ORDER {
    string state "«Where it stands»"
  }`,
  `gantt
  title «Our plan»
  dateFormat YYYY-MM-DD
  section «First steps»
  «Write it» :done, a1, 2024-01-01, 3d`,
  `pie showData title «Our sales»
  "«Garden chairs»" : 40`,
  `journey
  title «My day»
  section «At work»
    «Make tea»: 5: Me`,
  `timeline
  title «Our history»
  2002 : «First shop» : «First van»`,
  `mindmap
  root((«The shop»))
    «Opening hours»
      ::icon(fa fa-book)
    id[«Our range»]`,
  `quadrantChart
  x-axis «Low cost» --> «High cost»
  quadrant-1 «Do it now»
  «Spring sale»: [0.3, 0.6]`,
  `xychart-beta
  title "«Our sales»"
  bar [1, 2]`,
  `C4Context
  Person(a, "«Shop clerk»", "«Takes orders»", $tags="first tag")`,
];
