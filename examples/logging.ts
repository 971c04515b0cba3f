// Logs a checkout to the console as text, and its warnings to standard output as JSON.
//   npx tsx examples/logging.ts
//   KFOR_LOG=debug npx tsx examples/logging.ts | jq .
import { field, json, serializable } from "kfor";
import { consoleChannel, Logger } from "kfor/log";

@serializable("Customer")
class Customer {
  @field(String) name = "Mira";
}

@serializable("Order")
class Order {
  @field(Number) id = 7;
  @field(Customer) customer = new Customer();
  @field(String, { secret: true }) card = "4111 1111 1111 1111";
}

const log = new Logger({
  channels: [consoleChannel(), { to: process.stdout, format: json, level: "warn" }],
  redact: ["authorization"],
});

function charge(order: Order): void {
  throw new Error("The card was declined.", { cause: order });
}

function placeOrder(order: Order, headers: object): void {
  log.info("Order placed:", order);
  log.debug("Headers:", headers);
  try {
    charge(order);
  } catch (error) {
    log.child({ order: order.id }).warn("Payment failed:", error);
  }
}

placeOrder(new Order(), { accept: "application/json", authorization: "Bearer abc" });
