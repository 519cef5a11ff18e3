import { testTerminalCommand } from "../support/terminal-command";

testTerminalCommand();
