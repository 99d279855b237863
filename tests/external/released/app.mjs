// An app as the last release's guide shows it.
import { Client } from "grantbook-client";

const [url, key, acme] = [...process.argv.slice(2), "external:acme"];
const client = new Client(url, key);
console.log((await client.check(acme, "sso")).reason);
const pro = await client.grant(acme, "Pro", { plan: "Standard" });
console.log((await client.check(acme, "sso")).reason);
console.log(`${(await client.consume(acme, "credits", 10)).balance.available}`);
const receipt = await client.withHold(acme, "credits", 20, (hold) => hold.commit(5));
console.log(`${receipt.balance.available}`);
client.track(acme, "credits", 3);
await client.flush();
await client.renew(pro.id);
const page = new Client(url, (await client.createToken(acme)).token);
console.log(`${(await page.check(acme, "credits")).balance.available}`);
await client.revoke(pro.id);
console.log((await client.check(acme, "sso")).reason);
await Promise.all([page.close(), client.close()]);
