export const samples = [
  {
    name: "note.txt",
    mime: "text/plain",
    content: () =>
      "Opening hours\r\n\r\nThe shop opens at nine.\r\n\r\n- Bring your card\r\n- Type <g1> to start\r\n",
    says: ["Opening hours", "The shop opens at nine", "Bring your card"],
    read: (bytes) => new TextDecoder("utf-8", { fatal: true }).decode(bytes),
  },
];
