import { OFREPProvider } from "@openfeature/ofrep-provider";
import { OpenFeature } from "@openfeature/server-sdk";

const { GRANTBOOK_URL: baseUrl, GRANTBOOK_KEY } = process.env;
const headers = [["Authorization", `Bearer ${GRANTBOOK_KEY}`]];
await OpenFeature.setProviderAndWait(new OFREPProvider({ baseUrl, headers }));
const client = OpenFeature.getClient();
const answers = [];
for (const targetingKey of ["external:acme", "external:nobody"]) {
  answers.push([
    await client.getBooleanValue("sso", true, { targetingKey }),
    await client.getNumberValue("a/b", 99, { targetingKey }),
    (await client.getBooleanDetails("typo", true, { targetingKey })).errorCode,
  ]);
}
console.log(JSON.stringify(answers));
