import type { ObjectSerializer, ObjectToken, SerializingStreamer, StreamDeserializer } from "kfor";

export class UString implements SerializingStreamer, StreamDeserializer {
  constructor(public value = "") {}

  serialize(serializer: ObjectSerializer): void {
    serializer.object("UString").attribute("value", this.value).endObject();
  }

  deserialize(token: ObjectToken): void {
    token.validateClassName("UString");
    this.value = token.next().asAttribute().validateName("value").getStringValue();
  }
}

/** KFoundation's published example. */
export class MyClass implements SerializingStreamer, StreamDeserializer {
  constructor(
    public intField = 0,
    public stringField = new UString(),
  ) {}

  serialize(serializer: ObjectSerializer): void {
    serializer
      .object("MyClass")
      .attribute("intField", this.intField)
      .member("stringField")
      .object(this.stringField)
      .endObject();
  }

  deserialize(token: ObjectToken): void {
    token.validateClassName("MyClass");
    this.intField = token.next().asAttribute().validateName("intField").getInt32Value();
    this.stringField.deserialize(token.next().asObject());
  }
}
