import { field, serializable } from "kfor";

@serializable("Counter")
export class Counter {
  @field(Number) count = 0;
}
