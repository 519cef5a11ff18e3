import { spawnSync } from "node:child_process";

/** CI installs R, Python, TeX and Poppler, so there a missing one is a failure. */
export const lacks = (program: string, option = "--version") =>
  !process.env.CI && spawnSync(program, [option]).status !== 0;

/** Poppler's tools read PDFs. Git for Windows has a pdftotext, but none of the others. */
export const lacksPoppler = () => lacks("pdffonts", "-v");
