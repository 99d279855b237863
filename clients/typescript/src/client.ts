import {
  type Answer,
  type Entitlement,
  entitlementOf,
  type Organization,
  type Plan,
  planOf,
  type Receipt,
  receiptOf,
  type Statement,
  statementOf,
  type Token,
  type UsageRow,
  usageRowOf,
} from "./answers.js";
import { Changes } from "./changes.js";
import { Checks } from "./checks.js";
import { ServerClock } from "./clock.js";
import { Copies, namesOf } from "./copies.js";
import { Delivery } from "./delivery.js";
import { Refusal } from "./errors.js";
import { Hold } from "./hold.js";
import { platform } from "./host.js";
import type { Key } from "./keys.js";
import type { Operation } from "./operations.js";
import type {
  CancelOptions,
  CapOptions,
  ChangePlanOptions,
  ConsumeOptions,
  GaugeOptions,
  GrantOptions,
  Options,
  OrganizationOptions,
  QuantityOptions,
  RenewOptions,
  ReportOptions,
  ReserveOptions,
  RevokeOptions,
  StatementOptions,
  Subscription,
  TokenOptions,
  TrackOptions,
  UsageOptions,
  Who,
  WriteOptions,
} from "./options.js";
import { Requests } from "./requests.js";
import { settingsOf } from "./settings.js";
import { Snapshots } from "./snapshots.js";
import { endpointOf, httpTransport, type Transport } from "./transport.js";
import { Outbox } from "./usage.js";
import {
  type Amount,
  attributesOf,
  type Data,
  type Entity,
  entity,
  exact,
  instant,
  newId,
  newKey,
} from "./values.js";
import { type Listener, Watch } from "./watch.js";

/** @internal The option by which the fake stands in for the server. */
export const TRANSPORT = Symbol();

/** An organization is a GUID or `external:<id>`. A member is a user's id, or [type, id]. */
export class Client {
  /** @internal */
  protected readonly checks: Checks;
  private readonly copies: Copies;
  private readonly outbox: Outbox;
  private readonly requests: Requests;
  private readonly watches = new Set<Watch>();
  private readonly closed = new AbortController();
  private closing?: Promise<void>;

  /** Make one for the whole process. After its first check, it keeps Node running until `close`. */
  constructor(url: string, key: Key, options: Options = {}) {
    const [clock, settings, { signal }] = [new ServerClock(), settingsOf(options), this.closed];
    const fake = (options as { [TRANSPORT]?: Transport })[TRANSPORT];
    const transport = fake ?? httpTransport(url, key, clock);
    const { tokens, sendNow } = transport;
    // Only a client with an API key can track, and a fake leaves the real client's folder alone.
    const host = sendNow && platform.host;
    const store = settings.store ?? host?.defaultStore(endpointOf(url));
    const folder = store ? store.open() : undefined;
    const forAnswers = settings.store ? folder : undefined;
    const copies = new Copies(clock, settings.maxCopies);
    const changes = new Changes(transport, copies, clock, signal, settings);
    const reads = new Snapshots(transport, copies, changes, clock, forAnswers, signal, settings);
    const checks = new Checks(reads, copies, changes, clock, forAnswers, tokens, settings);
    const delivery = new Delivery(transport, (mark) => checks.wrote(mark), signal);
    const keyHash = host?.sha256(key as string) ?? "";
    this.outbox = new Outbox(delivery, changes, clock, folder, keyHash, Boolean(host), settings);
    const seconds = settings.writeTimeoutSeconds;
    this.requests = new Requests(transport, checks, changes, this.outbox, seconds);
    [this.copies, this.checks] = [copies, checks];
    if (tokens) tokens.onRenewed = () => changes.startOver();
    changes.onChange = () => {
      for (const watch of this.watches) void watch.look();
    };
  }

  /** From memory after the first time. An outage never makes it throw. */
  check(organization: string, key: string, who?: Who): Promise<Answer> {
    const entry = this.copies.fresh(organization, key, who);
    if (!entry) return this.requests.run(() => this.checks.read(organization, key, who));
    entry.promise ??= Promise.resolve(entry.answer);
    return entry.promise;
  }

  /** The answer, if it can be given with no I/O. */
  peek(organization: string, key: string, who?: Who): Answer | undefined {
    return this.copies.fresh(organization, key, who)?.answer;
  }

  /** Gives the answer or an error, now and at each change. Returns the function that stops it. */
  watch(organization: string, key: string, listener: Listener, who?: Who): () => void {
    this.requests.assertOpen();
    const source = {
      peek: () => this.peek(organization, key, who),
      check: () => this.check(organization, key, who),
      secondsLeft: () => this.copies.secondsLeft(this.copies.find(organization, who)),
    };
    const watch = new Watch(source, listener);
    this.watches.add(watch);
    void watch.look();
    return () => {
      watch.stop();
      this.watches.delete(watch);
    };
  }

  /** Writes down usage that has happened, and returns. It is never refused for lack. */
  track(organization: string, key: string, quantity: Amount = 1, options: TrackOptions = {}): void {
    if (
      [organization, key, options.idempotencyKey ?? ""].some((each) => typeof each !== "string")
    ) {
      throw new TypeError("organization, key and idempotencyKey must be strings.");
    }
    this.requests.assertOpen();
    const amount = exact(quantity);
    if (amount !== "0") this.outbox.track(organization, key, amount, options);
  }

  /** Charges all of it, or throws LimitExceeded or NotEntitled and charges nothing. */
  async consume(
    organization: string,
    key: string,
    quantity: Amount = 1,
    options?: ConsumeOptions,
  ): Promise<Receipt> {
    return receiptOf(await this.meter("Consume", organization, key, quantity, options));
  }

  /** Frees capacity, as when a project is deleted. */
  async giveBack(
    organization: string,
    key: string,
    quantity: Amount = 1,
    options?: UsageOptions,
  ): Promise<Receipt> {
    return receiptOf(await this.meter("Return", organization, key, quantity, options));
  }

  /** States how much of a capacity is in use. A report older than the last changes nothing. */
  async setUsage(
    organization: string,
    key: string,
    quantity: Amount,
    options: GaugeOptions = {},
  ): Promise<Receipt> {
    const more = { asOf: instant(options.asOf) };
    return receiptOf(await this.meter("SetUsage", organization, key, quantity, options, more));
  }

  /** Bounds spending in a window like [5, "HOUR"], or in the limit's own. Null lifts the cap. */
  async setCap(
    organization: string,
    key: string,
    quantity: Amount | null,
    options: CapOptions = {},
  ): Promise<Receipt> {
    const { every, attribute } = options;
    const more = {
      every: every && { count: every[0], unit: every[1] },
      attribute: attribute && { key: attribute[0], value: attribute[1] },
      isRolling: options.rolling,
      isAlert: options.alert,
    };
    return receiptOf(await this.meter("SetCap", organization, key, quantity, options, more));
  }

  /** Sets a quantity aside, until it is committed, is released or runs out. */
  async reserve(
    organization: string,
    key: string,
    quantity: Amount,
    options?: ReserveOptions,
  ): Promise<Hold> {
    const more = { ttlSeconds: options?.ttlSeconds };
    const { reservation } = await this.meter("Reserve", organization, key, quantity, options, more);
    // A key that was used before gives the hold as it now is, and work on that is never paid.
    if (reservation.status !== "HELD") {
      const message = `This key's hold is ${reservation.status}. Use a new key.`;
      const refusal = new Refusal("INVALID_STATE", message);
      throw Object.assign(refusal, { holdStatus: reservation.status });
    }
    return new Hold(reservation, (name, input) => this.requests.meter(name, organization, input));
  }

  /** Reserves for the time of `work`, and then releases the hold unless it was committed. */
  async withHold<T>(
    organization: string,
    key: string,
    quantity: Amount,
    work: (hold: Hold) => T | Promise<T>,
    options?: ReserveOptions,
  ): Promise<T> {
    const hold = await this.reserve(organization, key, quantity, options);
    try {
      return await work(hold);
    } finally {
      // It runs out by itself, so a failure here must not hide how the work ended.
      await hold.release().catch(() => {});
    }
  }

  /** By default it runs from now for its term. */
  async grant(
    organization: string,
    definition: string,
    options: GrantOptions = {},
  ): Promise<Entitlement> {
    const facets = Object.entries(options.facets ?? {}).map(([facetDefinitionName, values]) => ({
      facetDefinitionName,
      values,
    }));
    const input = {
      organizationId: organization,
      entitlementDefinitionName: definition,
      planName: options.plan,
      quantity: options.quantity,
      beneficiaries: options.members?.map(entity),
      coveredResources: options.resources?.map(entity),
      facets: facets.length ? facets : undefined,
      parentEntitlementId: options.parentId,
      notes: options.notes,
      idempotencyKey: options.idempotencyKey || newKey(),
      ...when(options.start, "startDate", "startsAt"),
      ...when(options.end, "endDate", "endsAt"),
    };
    return entitlementOf(await this.requests.change("Grant", input));
  }

  /** Until `end`, or else for one more term. */
  async renew(id: string, { end, idempotencyKey }: RenewOptions = {}): Promise<Entitlement> {
    return this.act("Renew", id, { idempotencyKey, ...when(end, "newEndDate", "newEndsAt") });
  }

  /** Ends access now, and for good. */
  async revoke(
    id: string,
    { reason, endAddOns, idempotencyKey }: RevokeOptions = {},
  ): Promise<Entitlement> {
    return this.act("Revoke", id, { reason, endAddOns, idempotencyKey });
  }

  /** Lets access run to the end of what has been issued, and stops renewals. */
  async cancel(id: string, { reason, idempotencyKey }: CancelOptions = {}): Promise<Entitlement> {
    return this.act("Cancel", id, { reason, idempotencyKey });
  }

  /** By default a new period starts now. */
  async changePlan(
    id: string,
    plan: string,
    options: ChangePlanOptions = {},
  ): Promise<Entitlement> {
    const { quantity, keepPeriod, endAddOns, idempotencyKey } = options;
    const how = { when: options.when, ...when(options.end, "newEndDate", "newEndsAt") };
    return this.act("ChangePlan", id, {
      planName: plan,
      quantity,
      keepPeriod,
      endAddOns,
      idempotencyKey,
      ...how,
    });
  }

  /** Sets how many units, such as seats, it has. */
  async setQuantity(
    id: string,
    quantity: number,
    { when, idempotencyKey }: QuantityOptions = {},
  ): Promise<Entitlement> {
    return this.act("SetQuantity", id, { quantity, when, idempotencyKey });
  }

  /** Gives a seat. From the first one on, the entitlement covers only its members. */
  async addMember(id: string, member: Entity, options?: WriteOptions): Promise<Entitlement> {
    return this.act("AddMember", id, { idempotencyKey: options?.idempotencyKey }, member);
  }

  async removeMember(id: string, member: Entity, options?: WriteOptions): Promise<Entitlement> {
    return this.act("RemoveMember", id, { idempotencyKey: options?.idempotencyKey }, member);
  }

  /** It gets the starter plans. Other calls can then name it `external:<externalId>`. */
  createOrganization(
    name: string,
    { externalId, timeZone }: OrganizationOptions = {},
  ): Promise<Organization> {
    const [id, { requests }] = [newId(), this];
    return requests.run(async () => {
      try {
        const input = { id, name, externalId, timeZone };
        return (await requests.write("CreateOrganization", input)).organization;
      } catch (error) {
        // Only this call's own first try, whose reply was lost, can have taken that id.
        if (!(error instanceof Refusal && error.field.at(-1) === "id")) throw error;
        return (await requests.retrying("FindOrganization", { id })).organization;
      } finally {
        requests.changed({ names: new Set(namesOf(id, externalId)) });
      }
    });
  }

  /** Makes an entitlement match a billing system's subscription. Null if it has none. */
  async sync(
    organization: string,
    definition: string | null,
    subscription: Subscription,
  ): Promise<Entitlement | null> {
    const payload = await this.requests.change("Sync", {
      organizationId: organization,
      entitlementDefinitionName: definition,
      externalId: subscription.externalId,
      status: subscription.status,
      asOf: instant(subscription.asOf),
      periodStartsAt: instant(subscription.periodStartsAt),
      periodEndsAt: instant(subscription.periodEndsAt),
      planName: subscription.plan,
      quantity: subscription.quantity,
      coveredResources: subscription.resources?.map(entity),
      addOns: Object.entries(subscription.addOns ?? {}).map(([name, terms]) => {
        const [planName, quantity] = typeof terms === "number" ? [undefined, terms] : terms;
        return { entitlementDefinitionName: name, planName, quantity };
      }),
    });
    return payload.entitlementInstance && entitlementOf(payload);
  }

  /** The oldest that is in force, or else the oldest that is not revoked. */
  async instanceByName(organization: string, definition: string): Promise<Entitlement | null> {
    const asked = { organizationId: organization, name: definition };
    const data = await this.requests.run(() => this.requests.retrying("InstanceByName", asked));
    const [entitlementInstance] = Object.values(data);
    return entitlementInstance && entitlementOf({ entitlementInstance });
  }

  /** The public plans in order, for a pricing table. It always asks the server. */
  async plans(definition?: string): Promise<Plan[]> {
    const asked = { name: definition };
    return (await this.requests.run(() => this.requests.retrying("Plans", asked))).plans.map(
      planOf,
    );
  }

  /** The public plans that would each turn a no into a yes. It always asks the server. */
  async offers(
    organization: string,
    key: string,
    { quantity, member, resource }: Who & { quantity?: Amount } = {},
  ): Promise<Plan[]> {
    const input = {
      organizationId: organization,
      key,
      quantity: quantity === undefined ? undefined : exact(quantity),
      beneficiary: entity(member),
      resource: entity(resource),
    };
    const data = await this.requests.run(() => this.requests.retrying("Offers", { input }));
    return data.checkFeature.offers.map(planOf);
  }

  /** Usage from the day `start` to the day `end`, each as YYYY-MM-DD, in up to three groupings. */
  async usageReport(
    organization: string,
    key: string,
    start: string,
    end: string,
    { member, attributes, ...how }: ReportOptions = {},
  ): Promise<UsageRow[]> {
    const only = { beneficiary: entity(member), attributes: attributesOf(attributes) };
    const asked = { id: organization, key, start, end, ...how, ...only };
    return (await this.requests.edges("UsageReport", asked)).map(usageRowOf);
  }

  /** All of them in the order of issue. With no organization, they are everyone's. */
  async statements(organization?: string | null, options?: StatementOptions): Promise<Statement[]> {
    const asked = { id: organization, ...options };
    return (await this.requests.edges("Statements", asked)).map(statementOf);
  }

  /** For a browser, which can then read that one organization. */
  async createToken(organization: string, options: TokenOptions = {}): Promise<Token> {
    const { ttlSeconds, member, isAdmin } = options;
    const input = {
      organizationId: organization,
      ttlSeconds,
      beneficiary: entity(member),
      isAdmin,
    };
    const made = await this.requests.run(() => this.requests.write("CreateToken", input));
    return { token: made.token, expiresAt: new Date(made.expiresAt) };
  }

  /** Moves a sandbox's clock forward, to an instant or by a span. Gives the new time. */
  advanceClock(to: Date | string | { days?: number; seconds?: number }): Promise<Date> {
    return this.requests.advanceClock(to);
  }

  /** The data of any other request. It is sent once, and its `userErrors` are left to you. */
  graphql<T = Data>(query: string, variables: Data = {}): Promise<T> {
    return this.requests.graphql(query, variables) as Promise<T>;
  }

  /** Sends the usage that is waiting. False if some has yet to arrive. */
  flush(): Promise<boolean> {
    return this.requests.run(() => this.outbox.flush());
  }

  /** Sends what is waiting, and stops. */
  close(): Promise<void> {
    for (const watch of this.watches) watch.stop();
    this.closing ??= this.requests.close().then(async () => {
      await this.outbox.close();
      this.checks.close();
      this.closed.abort();
    });
    return this.closing;
  }

  private async act(operation: Operation, entitlementId: string, how: Data, member?: Entity) {
    const idempotencyKey = how.idempotencyKey || newKey();
    const input = { ...how, entitlementId, entity: entity(member), idempotencyKey };
    return entitlementOf(await this.requests.change(operation, input, member));
  }

  private meter(
    operation: Operation,
    organizationId: string,
    limitKey: string,
    quantity: Amount | null,
    options: ConsumeOptions = {},
    more: Data = {},
  ) {
    return this.requests.meter(operation, organizationId, {
      organizationId,
      limitKey,
      quantity: operation === "SetCap" && quantity === null ? null : exact(quantity as Amount),
      beneficiary: entity(options.member),
      attributes: attributesOf(options.attributes),
      idempotencyKey: options.idempotencyKey,
      ...more,
    });
  }
}

function when(given: Date | string | undefined, dayField: string, instantField: string) {
  const text = instant(given);
  return { [text?.includes("T") ? instantField : dayField]: text };
}
