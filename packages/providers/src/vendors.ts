// Whose a key is, and whose a server. Where both are known and differ, the key is not sent.

interface Vendor {
  /** That of its provider, where it has one. */
  name: string;
  host: RegExp;
  /** Only a shape that no other vendor's keys have. */
  key?: RegExp;
}

const VENDORS: readonly Vendor[] = [
  { name: "anthropic", host: /(^|\.)anthropic\.com$/, key: /^sk-ant-/ },
  { name: "openrouter", host: /(^|\.)openrouter\.ai$/, key: /^sk-or-/ },
  { name: "openai", host: /(^|\.)api\.openai\.com$/, key: /^sk-(proj|svcacct|admin|None)-|T3BlbkFJ/ },
  { name: "gemini", host: /\.googleapis\.com$/, key: /^(AIza|AQ\.)/ },
  { name: "deepl", host: /\.deepl\.com$/, key: /^[\da-f-]{36}:fx$/i },
  { name: "deepseek", host: /\.deepseek\.com$/ },
  { name: "kimi", host: /\.(moonshot\.(ai|cn)|kimi\.com)$/ },
  { name: "qwen-mt", host: /\.aliyuncs\.com$/ },
  { name: "azure", host: /\.(openai|cognitiveservices|services\.ai)\.azure\.(com|us|cn)$/ },
  { name: "groq", host: /\.groq\.com$/, key: /^gsk_/ },
  { name: "xai", host: /\.x\.ai$/, key: /^xai-/ },
  { name: "huggingface", host: /\.huggingface\.(co|cloud)$/, key: /^hf_/ },
  { name: "mistral", host: /\.mistral\.ai$/ },
  { name: "together", host: /\.together\.(xyz|ai)$/ },
  { name: "fireworks", host: /\.fireworks\.ai$/, key: /^fw_/ },
];

export function vendorAt(url: string | undefined): string | undefined {
  const host = url && URL.canParse(url) ? new URL(url).hostname : "";
  return VENDORS.find((vendor) => vendor.host.test(host))?.name;
}

export function vendorOf(key: string | undefined): string | undefined {
  return key ? VENDORS.find((vendor) => vendor.key?.test(key))?.name : undefined;
}

/** OpenAI's keys begin with `sk-`, but so do DeepSeek's and DashScope's (32 hex digits) and Kimi's (48 letters and digits). */
export function mayBeOpenAis(key: string): boolean {
  const vendor = vendorOf(key);
  return vendor
    ? vendor === "openai"
    : key.startsWith("sk-") && !/^sk-([\da-f]{32}|[\dA-Za-z]{48})$/.test(key);
}
