import { install } from "../../scripts/tools.mjs";

/** A node_modules folder with other people's programs that take a JSON Schema or an OpenAPI document. */
export const SCHEMA_TOOLS = (): string =>
  install(
    "@anthropic-ai/sdk@1.25.0",
    "@apidevtools/swagger-parser@13.1.0",
    "@fastify/swagger@9.9.5",
    "fastify@5.12.10",
    "openai@7.79.0",
    "openapi-typescript@7.13.0",
    "typescript@5.9.3",
    "zod@4.6.7",
  );
