import { expect, test } from "vitest";
import { folderWith } from "../support/folder";
import { simlens } from "../support/program";
import { csv, spec, SPEC } from "../support/study";
import { designSpec } from "../support/tasks";

const FILES = { [SPEC]: spec({ target: "1" }), "out/job1.csv": csv(100), "out/job2.csv": csv(50, 101) };

test("init and check expand wildcards, in relative and full paths", async () => {
  const { root, path } = folderWith(FILES);
  for (const pattern of ["out\\*.csv", ".\\out\\job?.csv", path("out\\*.csv")]) {
    const { code, stderr } = await simlens(["init", pattern], root);
    expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining("150 replicates, from 2 files") });
  }
  expect((await simlens(["check", "*.study.yaml"], root)).code).toBe(0);
  expect((await simlens(["check", "b*.study.yaml"], root)).stdout).toContain("there is no such file");
});

test("a dry run prints lines for PowerShell, and notes a placeholder that has lost its braces", async () => {
  const { root } = folderWith({ [SPEC]: designSpec(`{ sd: "it's $5" }`) });
  const { stdout, stderr } = await simlens(["run", SPEC, "--dry-run", "R", "--sd", "{sd}", "seed"], root);
  expect(stdout).toMatch(/^\$env:SIMLENS_FIRST='1'; .*; & R '--sd' 'it''s \$5' seed\n/);
  expect(stderr).toContain("If you typed {seed}, PowerShell has dropped the braces");
});
