// Slow, and needs the npm registry: `npm run test:install`.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../../scripts/lib/root.mjs";

// `npm run` puts the checkout's own tools on the PATH, where they would hide a missing install.
const env = { ...process.env, PATH: process.env.PATH.replace(/[^:;]*node_modules[^:;]*[:;]/g, "") };

const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** The working tree as a fresh repository, so that packing leaves the checkout's dist/ alone, and a user's folder. */
function setUp() {
  const scratch = mkdtempSync(join(tmpdir(), "simlens-install-"));
  onTestFinished(() => rmSync(scratch, { recursive: true, force: true }));
  const [source, user] = [join(scratch, "source"), join(scratch, "user")];

  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((file) => file && existsSync(join(ROOT, file)))) {
    cpSync(join(ROOT, file), join(source, file));
  }
  run(source, "git", "init");
  run(source, "git", "add", ".");
  run(source, "git", "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-m", "Snapshot");

  mkdirSync(user);
  writeFileSync(join(user, "package.json"), "{}");
  writeFileSync(join(user, "results.csv"), "b\n1\n2\n6\n");
  writeFileSync(join(user, "a.study.yaml"), "results: results.csv\ncolumns: { estimate: b }\nmeasures:\n  mean:\n");
  return { source, user };
}

function expectCheckToWork(user: string, simlens: string) {
  const { results } = JSON.parse(run(user, join(user, simlens), "check", "a.study.yaml", "--format", "json"));
  // 1, 2 and 6 have mean 3 and variance 7.
  expect(results).toMatchObject([{ value: expect.closeTo(3, 12), mce: expect.closeTo(Math.sqrt(7 / 3), 12) }]);
}

test("simlens check runs when installed globally from the tarball", () => {
  const { source, user } = setUp();
  const [{ filename }] = JSON.parse(run(source, "npm", "pack", "--json", "--pack-destination", user));
  rmSync(source, { recursive: true });
  run(user, "npm", "install", "--global", "--prefix", join(user, "global"), `./${filename}`);

  expectCheckToWork(user, "global/bin/simlens");
  const installed = readdirSync(join(user, "global/lib/node_modules/simlens"));
  expect(installed.sort()).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
});

test("simlens check runs when installed from a git URL", () => {
  const { source, user } = setUp();
  run(user, "npm", "install", `git+${pathToFileURL(source)}`);
  rmSync(source, { recursive: true });

  expectCheckToWork(user, "node_modules/.bin/simlens");
});
