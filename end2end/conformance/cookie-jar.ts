// One jar for every port, as a browser keeps for a host.

export class CookieJar {
  readonly cookies = new Map<string, string>();

  get header(): string {
    return [...this.cookies].map(([name, value]) => `${name}=${value}`).join("; ");
  }

  store(headers: Headers): void {
    for (const directive of headers.getSetCookie()) {
      const [name, value] = directive.split(";")[0].split("=");
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
  }

  /** Sends the cookies, keeps those that come back, and gives the address redirected to. */
  async follow(url: string, init: RequestInit = {}): Promise<string> {
    const headers = { cookie: this.header };
    const response = await fetch(url, { ...init, headers, redirect: "manual" });
    const location = response.headers.get("location");
    if (!location) throw new Error(`${url} answered ${response.status}: ${await response.text()}`);
    this.store(response.headers);
    return location;
  }

  /** Submits the stand-in's sign-in form, and gives the address it returns to. */
  signIn(clerkUrl: string, userId: string, returnTo: string): Promise<string> {
    const query = new URLSearchParams({ redirect_url: returnTo });
    const body = new URLSearchParams({ user_id: userId });
    return this.follow(`${clerkUrl}/sign-in?${query}`, { method: "POST", body });
  }
}
