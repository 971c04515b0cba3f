/** Writes a class as an S-expression, reads it back, and converts it: `npx tsx examples/s-expression/main.ts`. */
import { convert, define, json } from "kfor";
import { sExpression } from "./codec.js";

class Order {
  id = 7;
  tags = ["new"];
  paid = true;
}
define(Order, { name: "Order", fields: { id: Number, tags: [String], paid: Boolean } });

const text = sExpression.stringify(new Order());
console.log(text);
console.log(sExpression.parse(text, Order));
console.log(convert(text, { from: sExpression, to: json }));
