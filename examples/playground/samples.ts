/** The text of each sample, by its title. */
export const SAMPLES: Record<string, string> = {
  "An order": `Order[
  id: 1042,
  placed: "2025-03-14T09:30:00Z",
  customer: Customer[name: "Café Zoë", vip: true],
  lines: {
    Line[product: "Green tea", quantity: 2, price: 4.50],
    Line[product: "Cup & saucer", quantity: 1, price: 12],
  },
]
`,
  "Exact numbers": `{
  "id": 9007199254740993,
  "price": 1.10,
  "pi": 3.14159265358979323846264338327950288,
  "huge": 1e400,
  "zero": -0
}
`,
  "A news feed": `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0">
  <channel>
    <title>Harbour news</title>
    <item>
      <title>Ferry times change in May</title>
      <guid isPermaLink="false">007</guid>
    </item>
    <item>
      <title><![CDATA[Fish & chips <finally> back]]></title>
      <guid isPermaLink="false">008</guid>
    </item>
  </channel>
</rss>
`,
  "Shapes in JSON": `[
  { "$type": "Circle", "radius": 2.5 },
  { "$type": "Rectangle", "width": 4, "height": 3 },
  { "$type": "Label", "text": "A first $type is the class", "font": null }
]
`,
  "Settings in YAML": `name: shop
version: 1.10
servers:
  - host: a.example.org
    port: 8080
  - host: b.example.org
    port: 8080
    backup: true
`,
  "A mistake": `Order[
  id: 1042,
  customer: Customer[name: "Café Zoë"],
  status: shipped,
  lines: {},
]
`,
};
