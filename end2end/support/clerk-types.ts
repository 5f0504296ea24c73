// What the stand-in takes and gives. `crates/fake-clerk/src` describes each fault and quirk.

export type Fields = Record<string, unknown>;

export interface ClerkOptions {
  /** The four fixed people included. The default is 50. */
  users?: number;
  seed?: number;
  development?: boolean;
  tokenLifetimeSeconds?: number;
}

export interface ClerkUser extends Fields {
  id: string;
  first_name: string | null;
  last_name: string | null;
  username: string | null;
  primary_email_address_id: string | null;
  email_addresses: { id: string; email_address: string }[];
  banned: boolean;
  locked: boolean;
  public_metadata: Fields;
  private_metadata: Fields;
  unsafe_metadata: Fields;
  created_at: number;
  updated_at: number;
}

/** Clerk's own fields, and two shorthands for a user with a single address. */
export type UserFields = Partial<ClerkUser> & { email?: string | null; verified?: boolean };

export interface ClerkSession extends Fields {
  id: string;
  status: string;
}

export interface HeldWebhook {
  id: string;
  body: string;
}

export interface Fault {
  path_contains: string;
  method?: string;
  /** Without it, the fault lasts until cleared. */
  times?: number;
  /** How many matching requests pass first. */
  skip?: number;
  effect:
    | { status: number }
    | { html: number }
    | { delay: number }
    | { delay_reply: number }
    | "hang"
    | "lose_reply"
    | "empty_list";
}

export type Quirk =
  | "writes_keep_updated_at"
  | "deleted_cursor_is_error"
  | "deleted_cursor_is_empty"
  | "sessions_as_bare_array"
  | "organizations_disabled"
  | "organization_domains_disabled"
  | "last_admin_can_leave"
  | "billing_disabled"
  | "logs_not_in_plan"
  | "logs_unknown"
  | "logs_start_empty"
  | "restrictions_not_in_plan"
  | "lists_as_bare_arrays"
  | "handshake_as_token"
  | "nonce_is_reusable"
  | "tokens_without_azp"
  | "webhook_timestamp_in_seconds"
  | "bans_send_no_webhook"
  | "banning_twice_is_error"
  | "exclusive_time_bounds"
  | "partial_email_filter"
  | "metadata_limit_is_total"
  | "enforce_rate_limit";
