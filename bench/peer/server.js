// PostGraphile 5 over Grantbook's tables, behind a bearer key.
import { createHash, timingSafeEqual } from "node:crypto";
import { createServer } from "node:http";
import { postgraphile } from "postgraphile";
import { makePgService } from "postgraphile/adaptors/pg";
import { grafserv } from "postgraphile/grafserv/node";
import { PostGraphileAmberPreset } from "postgraphile/presets/amber";

const { DATABASE_URL, KEY, PORT } = process.env;
const hash = (text) => createHash("sha256").update(text).digest();
const expected = hash(`Bearer ${KEY}`);

const instance = postgraphile({
  extends: [PostGraphileAmberPreset],
  // Lets the queries filter and order by the columns that Grantbook's own do.
  disablePlugins: ["PgIndexBehaviorsPlugin"],
  schema: { defaultBehavior: "+list" },
  pgServices: [makePgService({ connectionString: DATABASE_URL, schemas: ["public"], pubsub: false })],
  grafserv: { graphiql: false },
});
await instance.getSchema();

const handle = instance.createServ(grafserv).createHandler();
createServer((request, response) => {
  if (timingSafeEqual(hash(request.headers.authorization ?? ""), expected)) handle(request, response);
  else response.writeHead(401).end();
}).listen(Number(PORT), "127.0.0.1");
