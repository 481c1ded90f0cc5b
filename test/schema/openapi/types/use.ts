// Compiled, not run, beside the types that are generated from shop.ts. It must have no errors.
import type { JsonValue } from "pulljson";
import { type Codec, type Infer, tryDecode } from "pulljson/codec";
import { fromOpenApi } from "pulljson/schema";
import type { paths } from "./shop.js";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type BodyOf<C> = C extends undefined ? "none" : Infer<C>;

/** `body(codec).is<T>(true)` compiles only if the codec's type is exactly `T`, where `"none"` stands for no codec. */
declare function body<C>(codec: C): { is<T>(same: Same<BodyOf<C>, T>): void };
declare const someNumber: number;
declare const someString: string;

export const api = fromOpenApi<paths>({});
export const newTeam = api.request("put", "/teams/{id}");
export const team = api.response("put", "/teams/{id}", 200);
export const anyStatus = api.response("patch", "/users", someNumber);

// Directions
type NewUser = { name: string; password: string };
type User = { id: bigint; name: string; seen?: string | null };
type Team = {
  lead: User | string | null;
  teams: Team[];
  founder?: User;
  pair?: [User, bigint];
  byRole?: { [role: string]: User };
  admin?: User;
  since?: Date;
  logo?: Uint8Array;
  notes?: unknown;
};
type NewTeam = {
  lead: NewUser | string | null;
  teams: NewTeam[];
  pair?: [NewUser, bigint];
  byRole?: { [role: string]: NewUser };
  admin?: { name: string; password: string; key: string };
  since?: Date;
  logo?: Uint8Array;
  notes?: unknown;
};
body(api.request("post", "/users")).is<NewUser>(true);
body(api.response("post", "/users", 201)).is<User>(true);
body(api.response("get", "/users", 200)).is<User[]>(true);
body(newTeam).is<NewTeam>(true);
body(team).is<Team>(true);
// @ts-expect-error: the check itself can fail
body(team).is<NewTeam>(true);

export const plain: Codec<Team> = team;
const tried = tryDecode(api.response("post", "/users", 201), "");
export const id: bigint | undefined = tried.errors ? undefined : tried.value.id;
// @ts-expect-error: a request needs its password
api.request("post", "/users").encode({ name: "" });

// An optional body, one that is not JSON, and none
body(api.request("put", "/users")).is<NewUser[]>(true);
body(api.request("patch", "/users")).is<"none">(true);
body(api.request("get", "/users")).is<"none">(true);
body(api.response("put", "/users", 204)).is<"none">(true);

// Methods and paths
body(api.request("POST", "/users")).is<NewUser>(true);
body(api.response("pOsT", "/users", 201)).is<User>(true);
// @ts-expect-error: no such path
api.request("post", "/user");
// @ts-expect-error: a path is a template
api.response("put", "/teams/1", 200);
// @ts-expect-error: the path has no such method
api.request("delete", "/users");
// @ts-expect-error: nor in upper case
api.response("POST", "/media", 200);
// @ts-expect-error: a member of the path that is no method
api.request("parameters", "/teams/{id}");
// @ts-expect-error: one of the two is wrong
api.request(someNumber ? "post" : "delete", "/users");

// Statuses
body(api.response("get", "/statuses", 200)).is<"exact">(true);
body(api.response("get", "/statuses", "200")).is<"exact">(true);
body(api.response("get", "/statuses", 204)).is<"none">(true);
body(api.response("get", "/statuses", 201)).is<"range">(true);
body(api.response("get", "/statuses", "299")).is<"range">(true);
body(api.response("get", "/statuses", "2xx")).is<"range">(true);
body(api.response("get", "/statuses", 404)).is<"lower">(true);
body(api.response("get", "/statuses", "4XX")).is<"lower">(true);
body(api.response("get", "/statuses", 500)).is<"default">(true);
body(api.response("get", "/statuses", 2000)).is<"default">(true);
body(api.response("get", "/statuses", "default")).is<"default">(true);
body(api.response("get", "/statuses", someNumber ? 200 : 500)).is<"exact" | "default">(true);
body(api.response("post", "/statuses", someNumber)).is<string | bigint>(true);
body(api.response("post", "/statuses", someString)).is<string | bigint>(true);
export const mayBeNone: typeof anyStatus = undefined;
// @ts-expect-error: with a default, every status has a body
export const neverNone: ReturnType<typeof api.response<"post", "/statuses", number>> = undefined;
// @ts-expect-error: no such status
api.response("post", "/users", 200);
// @ts-expect-error: not in the range
api.response("put", "/statuses", 404);
// @ts-expect-error: there is no default
api.response("put", "/statuses", "default");

// Media types
body(api.response("get", "/media", 200)).is<"application/json">(true);
body(api.response("get", "/media", 201)).is<"Application/JSON ; charset=utf-8">(true);
body(api.response("get", "/media", 202)).is<"application/problem+json;v=1">(true);
body(api.response("get", "/media", 203)).is<"application/*">(true);
body(api.response("get", "/media", 205)).is<"*/*; q=1">(true);
body(api.response("get", "/media", 206)).is<"none">(true);
body(api.response("get", "/media", 207)).is<unknown>(true);
body(api.response("get", "/media", 208)).is<"none">(true);

// Without paths
export const untyped = fromOpenApi({});
body(untyped.request(someString, someString)).is<JsonValue | "none">(true);
body(untyped.response("get", "/", 200)).is<JsonValue | "none">(true);
body(api.schema("User")).is<JsonValue>(true);
body(api.schema<User>("User", "response")).is<User>(true);
