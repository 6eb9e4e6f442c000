import { it } from "vitest";
import { expectVerified, gridSchemes } from "../../support/verify.js";

it.each(gridSchemes)("runs confirm the analysis of %s", (name) => expectVerified(name));
