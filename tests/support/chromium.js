/** The system's Chromium if the set-up found one, kept from calling home. */
export const launchOptions = {
  executablePath: process.env.CHROMIUM || undefined,
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
};
