import { restate } from "./declaration.js";
import { type NodeCodec, NodeReader } from "./reading/node-reader.js";
import { NodeWriter } from "./writing/node-writer.js";

const OWN_NAME = /\s_(?:id|kinds|version|anchor)=|<(?:collection|null|_object|_string|_number|_boolean|_escaped)[\s/>]/;
/** A comment, a DOCTYPE, CDATA, an instruction, or a name that we would have escaped. */
const NOT_OURS = /<!|<\?(?!xml\s)|\s_(?!(?:id|kinds|version|anchor|ref)=|x)[\w.-]*=["']/;

export const xmlNodes: NodeCodec = {
  createReader: (input, options, handler) => new NodeReader(input, options, handler),
  createWriter: (options, refuse) => new NodeWriter(options, refuse),
  restate,
  looksOwn: (head) => OWN_NAME.test(head) && !NOT_OURS.test(head),
};
