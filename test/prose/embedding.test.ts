import { openZip } from "@isoglot/platform/zip";
import PostalMime from "postal-mime";
import { describe, expect, test } from "vitest";
import { buildDocument, paragraph } from "../office/documents.js";
import { upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { answering, shout } from "./rewrite.js";

describe("notebooks", () => {
  const code = {
    cell_type: "code",
    source: ["# Count the boats\n", 'print("Good morning")'],
    outputs: [{ text: ["Good morning\n"] }],
  };
  const notebook = (...sources) =>
    `${JSON.stringify({ cells: [code, ...sources.map((source) => ({ cell_type: "markdown", source }))], nbformat: 4 }, null, 1)}\n`;

  test("only Markdown changes, and each cell keeps its form", async () => {
    expect(await shout("a.ipynb", notebook(["Some `code` and $x$.\n", "\n", "More"], "One line"))).toBe(
      notebook(["SOME `code` AND $x$.\n", "\n", "MORE"], "ONE LINE"),
    );
  });

  test("a link to a heading in another cell still leads there", async () => {
    const { cells } = JSON.parse(
      await shout("a.ipynb", notebook("[Go](#Load-the-data)", "## Load the data")),
    );
    expect(cells[2].source).toMatch(/^## LOAD THE DATA.*<a id="Load-the-data"><\/a>/);
  });

  test("other JSON is refused by name", async () => {
    await expect(extract("a.ipynb", '{"a": "b"}')).rejects.toThrow('no list of "cells"');
  });
});

describe("mail", () => {
  const mail = (...lines) => Buffer.from(["From: shop@example.com", ...lines].join("\r\n"), "latin1");

  test("the subject, both bodies and an attached document are translated, and all else keeps its bytes", async () => {
    const other = [
      "--outer",
      'Content-Type: application/octet-stream; name="a.bin"',
      "Content-Transfer-Encoding: base64",
      "",
      "AAEC",
      "--outer--",
      "",
    ];
    const source = mail(
      ...[
        "Subject: Re: =?ISO-8859-1?Q?Caf=E9?= hours",
        "DKIM-Signature: v=1",
        "Content-Type: multipart/mixed;",
        ' boundary="outer"',
        "",
      ],
      ...["--outer", "Content-Type: multipart/alternative; boundary=inner", ""],
      ...[
        "--inner",
        "Content-Type: text/plain; charset=iso-8859-1; format=flowed",
        "",
        "The café opens ",
        "at nine.",
      ],
      ...[
        "--inner",
        "Content-Type: text/html; charset=utf-8",
        "Content-Transfer-Encoding: quoted-printable",
        "",
        '<p class=3D"a">The caf=C3=A9 op=',
        "ens.</p>",
        "--inner--",
      ],
      ...[
        "--outer",
        "Content-Type: application/octet-stream",
        "Content-Disposition: attachment; filename*=utf-8''men%C3%BC.docx",
        "Content-Transfer-Encoding: base64",
        "",
      ],
      Buffer.from(await buildDocument(paragraph("Bring your card"))).toString("base64"),
      ...other,
    );
    const { bytes, codes, text, document } = await translate("a.eml", source, upper);
    const { subject, text: body, html, attachments } = await PostalMime.parse(bytes);
    expect([subject, body.trim(), html.trim()]).toEqual([
      "Re: CAFÉ HOURS",
      "THE CAFÉ OPENS AT NINE.",
      '<p class="a">THE CAFÉ OPENS.</p>',
    ]);
    expect(`${(await openZip(Buffer.from(attachments[0].content))).read("word/document.xml")}`).toContain(
      "BRING YOUR CARD",
    );
    expect(text.endsWith(other.join("\r\n"))).toBe(true);
    expect(codes).toEqual(["text-skipped", "signature-broken"]);
    expect(document.segments.at(-1).place).toMatch(/^a\.eml › menü\.docx › /);
  });

  test("a translation can add no header and no part", async () => {
    const source = mail(
      "Subject: Hello",
      "Content-Type: multipart/mixed; boundary=b",
      "",
      "--b",
      "",
      "Good morning",
      "--b--",
    );
    const parsed = await PostalMime.parse(
      (
        await answering("a.eml", source, {
          Hello: "Hoi\r\nBcc: x@example.com",
          "Good morning": "Dag\n--b--\nslot",
        })
      ).bytes,
    );
    expect([parsed.bcc, parsed.subject, parsed.text.trim()]).toEqual([
      undefined,
      "Hoi Bcc: x@example.com",
      "Dag\n--b--\nslot",
    ]);
  });

  test("quoted lines are one paragraph, and keep their marks", async () => {
    const quoted = [
      "> > When do you open the shop in the morning? I would like",
      "> > to come before work.",
      "> At nine.",
    ];
    const { text: body } = await PostalMime.parse(await shout("a.eml", mail("", ...quoted)));
    expect(body.trim()).toBe(quoted.join("\n").toUpperCase());
    expect((await extract("a.eml", mail("", ...quoted))).segments).toHaveLength(2);
  });

  test("lines may end in a carriage return alone", async () => {
    const { segments } = await extract(
      "a.eml",
      "Subject: Hello\rContent-Transfer-Encoding: base64\r\rR29vZCBtb3JuaW5n\r",
    );
    expect(segments.map(({ text }) => text)).toEqual(["Hello", "Good morning"]);
  });

  test("a forwarded mail is translated inside", async () => {
    const text = await shout(
      "a.eml",
      mail(
        "Content-Type: multipart/mixed; boundary=b",
        "",
        "--b",
        "Content-Type: message/rfc822",
        "",
        "Subject: Old news",
        "",
        "Good morning",
        "--b--",
      ),
    );
    expect(text).toMatch(/Subject: OLD NEWS\r\n.*GOOD MORNING/s);
  });

  test.each([
    ["cut short", mail("Content-Type: multipart/mixed; boundary=b", "", "--b", "", "Good")],
    ["encrypted", mail("Content-Type: application/pkcs7-mime", "", "AAEC")],
    ["not a mail", "Dear reader,\n\nhello."],
  ])("one that is %s says so", async (cause, source) => {
    await expect(extract("a.eml", source)).rejects.toThrow(cause);
  });
});
