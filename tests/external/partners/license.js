import { createLocalJWKSet, jwtVerify } from "jose";

const [license, keys] = process.argv.slice(2);
const options = { algorithms: ["EdDSA"], audience: "grantbook-license" };
const { payload } = await jwtVerify(license, createLocalJWKSet(JSON.parse(keys)), options);
console.log(JSON.stringify(payload));
