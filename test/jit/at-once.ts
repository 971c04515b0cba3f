// As a set-up file, this runs the whole suite on generated code: every type gets it at its first use.
import { price } from "../../src/jit/code-cache.js";
import "./real-price.js";

price.characters = 0;
