import { beforeEach } from "vitest";
import { sessionLogs } from "./session";

beforeEach(({ onTestFailed }) => {
  for (const page of sessionLogs.keys()) if (page.isClosed()) sessionLogs.delete(page);
  onTestFailed(() => sessionLogs.forEach((logs) => console.error(logs())));
});
