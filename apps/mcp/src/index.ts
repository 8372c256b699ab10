import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { addFileTool } from "./file-tool.js";
import { addTextTools } from "./text-tools.js";
import type { Host } from "./tool.js";

/** Serves on standard input and output. The process ends by itself once its input has, and all calls are answered. */
export async function serveMcp(host: Host, version: string): Promise<void> {
  const server = new McpServer({ name: "isoglot", version });
  addTextTools(server, host);
  addFileTool(server, host);
  await server.connect(new StdioServerTransport());
}
