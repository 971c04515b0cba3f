export const server = { api: "server" } as const;
export const client = { api: "client" } as const;
