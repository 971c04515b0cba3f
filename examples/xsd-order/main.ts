// Builds a document that order.xsd accepts. Its classes come from `kfor generate order.xsd -o order.ts`.
import { xml } from "kfor";
import { Amount, Line, Order } from "./order.js";

const order = new Order({
  date: "2026-03-04",
  customer: "Ada Lovelace",
  line: [new Line({ item: "Punched card", quantity: 500, price: new Amount({ value: "0.10", currency: "EUR" }) })],
  payment: { iban: "DE02120300000000202051" },
});

console.log(xml.stringify(order, { indent: 2, declaration: true }));
