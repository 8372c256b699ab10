// Yes and no, and a row's status, in the words of the spreadsheets and termbases that glossaries come from.

const YES =
  /^(y|yes|true|x|1|[✓✔✅☑]\ufe0f?|keep|j|ja|wahr|waar|sant|sann|sand|oui|vrai|s[iíì]|sim|verdadero|verdadeiro|vero|tak|prawda|ano|pravda|igaz|igen|tosi|kyllä|evet|doğru|да|истина|так|はい|[○〇◯]|是|예|네)$/iu;
const NO =
  /^(n|no|false|0|[-–✗✘×]|nein|falsch|nee|onwaar|nej|nei|falskt?|usann|non|faux|não|falso|nie|fałsz|ne|nepravda|hamis|nem|epätosi|ei|hayır|yanlış|нет|ложь|ні|いいえ|否|아니[오요])$/iu;

/** Nothing for a value that is neither. */
export const readYesOrNo = (value: string): boolean | undefined =>
  YES.test(value) || (NO.test(value) ? false : undefined);

/** A `forbidden` translation must not be used; an `inactive` one is not, or not yet, the right one; an `admitted` one is second best. */
export type Status = "forbidden" | "inactive" | "admitted" | "approved";

const STATUSES: [Status, RegExp][] = [
  [
    "forbidden",
    /forbid|prohib|banned|blocked|blacklist|do ?n[o']?t ?use|never|avoid|not ?(allowed|permitted|recommended)|deprecat|supersed|verboten|gesperrt|unzulässig|nicht (verwenden|erlaubt)|interdit|proscrit|déconseill|ne pas utiliser|no usar|vietat|proibid|verboden|запрещ|禁止|禁用|非推奨|금지/,
  ],
  [
    "inactive",
    /^(not|non|no|nicht|niet|não|pas|не)\b|^un(approv|verif|confirm|process|review|geprüft)|^dis(approv|abled)|reject|declin|propos|suggest|candidate|draft|pending|provisional|(in|under|needs?|for|to) (review|progress|approv)|awaiting|tbd|obsol|outdated|retired|inacti|invalid|withdrawn|delet|abgelehnt|verworfen|veraltet|entwurf|vorschlag|vorgeschlagen|in prüfung|rejet|refus|brouillon|en attente|à valider|rechaz|borrador|pendiente|propuest|rifiut|respint|bozza|afgewezen|afgekeurd|rejeit|отклон|^не |却下|未承認|拒绝|未批准|거부|미승인/,
  ],
  [
    "admitted",
    /admitted|allowed|tolerated|synonym|alternative|variant|erlaubt|zulässig|zugelassen|admis|toléré/,
  ],
];

export function readStatus(value: string): Status {
  if (readYesOrNo(value) === false && !/^[-–]$/.test(value)) return "inactive";
  const words = value.toLowerCase().replace(/[_-]+/g, " ").replaceAll("’", "'");
  return STATUSES.find(([, pattern]) => pattern.test(words))?.[0] ?? "approved";
}
