import { it } from "vitest";
import { fuzz } from "./fuzz.js";

it("answers damaged schemes with a result or a located error", () => fuzz(700));
