import { OFREPWebProvider } from "@openfeature/ofrep-web-provider";
import { OpenFeature, ProviderEvents } from "@openfeature/web-sdk";

window.start = async (baseUrl, token) => {
  const headers = [["Authorization", `Bearer ${token}`]];
  const provider = new OFREPWebProvider({ baseUrl, headers, cacheMode: "network-first" });
  await OpenFeature.setProviderAndWait(provider, { targetingKey: "ann" });
  const client = OpenFeature.getClient();
  const show = () => (document.body.textContent = `sso: ${client.getBooleanValue("sso", true)}`);
  client.addHandler(ProviderEvents.ConfigurationChanged, show);
  show();
};
