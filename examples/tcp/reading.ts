import { field, serializable } from "kfor";

@serializable("Reading")
export class Reading {
  @field(String) sensor = "";
  @field(Date) taken = new Date();
  @field(Number) celsius = 0;

  describe(): string {
    return `${this.sensor}: ${this.celsius.toFixed(1)} °C at ${this.taken.toISOString()}`;
  }
}
