import { define } from "kfor";

// The classes of evdev.xml, the X keyboard registry.

class ConfigItem {
  name = "";
  shortDescription?: string;
  description = "";
  vendor?: string;
  countryList: string[] = [];
  languageList: string[] = [];
  hwList: string[] = [];
}
define(ConfigItem, {
  name: "configItem",
  fields: {
    name: String,
    shortDescription: { type: String, optional: true },
    description: String,
    vendor: { type: String, optional: true },
    countryList: { type: [String], xml: { item: "iso3166Id" } },
    languageList: { type: [String], xml: { item: "iso639Id" } },
    hwList: { type: [String], xml: { item: "hwId" } },
  },
});

class Entry {
  configItem!: ConfigItem;
}
define(Entry, { name: "entry", fields: { configItem: ConfigItem } });

class Layout {
  configItem!: ConfigItem;
  variantList: Entry[] = [];
}
define(Layout, {
  name: "layout",
  fields: { configItem: ConfigItem, variantList: { type: [Entry], xml: { item: "variant" } } },
});

class Group {
  allowMultipleSelection = false;
  configItem!: ConfigItem;
  option: Entry[] = [];
}
define(Group, {
  name: "group",
  fields: { allowMultipleSelection: { type: Boolean, optional: true }, configItem: ConfigItem, option: [Entry] },
});

export class Registry {
  version = "";
  modelList: Entry[] = [];
  layoutList: Layout[] = [];
  optionList: Group[] = [];
}
define(Registry, {
  name: "xkbConfigRegistry",
  fields: {
    version: String,
    modelList: { type: [Entry], xml: { item: "model" } },
    layoutList: { type: [Layout], xml: { item: "layout" } },
    optionList: { type: [Group], xml: { item: "group" } },
  },
});
