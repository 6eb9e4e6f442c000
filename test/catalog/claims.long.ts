import { it } from "vitest";
import { expectClaims, SLOW_ENTRIES } from "./claims.js";

it.each(SLOW_ENTRIES)("the claims of %s hold", expectClaims);
