export { afterEach, beforeEach, expect, test, jest as timers } from "@jest/globals";
