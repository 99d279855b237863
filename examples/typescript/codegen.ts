import type { CodegenConfig } from "@graphql-codegen/cli";

const config: CodegenConfig = {
  schema: `${process.env.GRANTBOOK_URL ?? "http://127.0.0.1:8000"}/schema.graphql`,
  documents: ["src/*.ts"],
  generates: {
    "src/generated/": {
      preset: "client",
      config: { scalars: { Date: "string", DateTime: "string", Decimal: "string", JSON: "unknown" } },
    },
  },
};

export default config;
