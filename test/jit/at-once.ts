// As a set-up file, this runs the whole suite on generated code: every type gets it at its first use.
import { threshold } from "../../src/jit/code-cache.js";
import "./real-price.js";

threshold.characters = 0;
