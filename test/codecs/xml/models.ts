import { field, nullable, serializable } from "kfor";

export const ATOM = "http://www.w3.org/2005/Atom";
export const DC = "http://purl.org/dc/elements/1.1/";
export const CONTENT = "http://purl.org/rss/1.0/modules/content/";
export const SOAP = "http://schemas.xmlsoap.org/soap/envelope/";
export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const attribute = { xml: { as: "attribute" } } as const;

@serializable("Link")
export class Link {
  @field(String, attribute) href = "";
  @field(String, { ...attribute, optional: true }) rel?: string;
}

@serializable("Guid")
export class Guid {
  @field(String, { xml: { as: "text" } }) value = "";
  @field(Boolean, { ...attribute, optional: true }) isPermaLink?: boolean;
}

@serializable("Item")
export class Item {
  @field(String) title = "";
  @field([String], { name: "category" }) categories: string[] = [];
  @field(Guid) guid = new Guid();
  @field(String, { name: "dc:creator", xml: { namespace: DC }, optional: true }) creator?: string;
  @field(String, { name: "encoded", xml: { namespace: CONTENT }, optional: true }) html?: string;
}

@serializable("Channel")
export class Channel {
  @field(String) link = "";
  @field(Link, { name: "link", xml: { namespace: ATOM } }) self = new Link();
  @field([Item], { name: "item" }) items: Item[] = [];
}

@serializable("rss")
export class Rss {
  @field(String, attribute) version = "";
  @field(Channel) channel = new Channel();
}

export const RSS = `<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet href="feed.xsl" type="text/xsl"?>
<rss version="2.0" xmlns:a10="${ATOM}" xmlns:d="${DC}" xmlns:content="${CONTENT}" xmlns:media="urn:media">
  <channel>
    <a10:link href="https://example.org/feed?a=1&amp;b=2" rel="self"/>
    <link>https://example.org/</link>
    <item>
      <media:title>Not the title</media:title>
      <category>007</category>
      <title> Tea &amp; toast </title>
      <category><![CDATA[R&D]]></category>
      <guid isPermaLink="false">0042</guid>
      <d:creator>Zoë</d:creator>
      <content:encoded><![CDATA[<p>Hot &amp; fresh</p>]]></content:encoded>
    </item>
    <ttl>60</ttl>
    <item><title/><guid>x</guid></item>
  </channel>
</rss>`;

@serializable("Entry")
export class Entry {
  @field(String) title = "";
  @field(Date) updated = new Date(0);
  @field([Link], { name: "link" }) links: Link[] = [];
}

@serializable("feed", { xml: { namespace: ATOM } })
export class Feed {
  @field(String, { xml: { as: "attribute", namespace: "http://www.w3.org/XML/1998/namespace" } }) lang = "";
  @field([Entry], { name: "entry" }) entries: Entry[] = [];
}

export const FEED = `<feed xmlns="${ATOM}" xml:lang="en">
  <entry>
    <title type="xhtml">A <b xmlns="http://www.w3.org/1999/xhtml">bold</b> <i>new</i> day</title>
    <link href="/1"/>
    <updated>
      2024-02-29T12:00:00+01:00
    </updated>
  </entry>
</feed>`;

@serializable("Point")
export class Point {
  @field(Number, attribute) lat = 0;
  @field(Number, attribute) lon = 0;
  @field(Number, { optional: true }) ele?: number;
  @field(Date, { optional: true }) time?: Date;
}

@serializable("Track")
export class Track {
  @field([Point], { name: "trkseg", xml: { item: "trkpt" } }) points: Point[] = [];
}

@serializable("gpx", { xml: { namespace: "http://www.topografix.com/GPX/1/0" } })
export class Gpx {
  @field(String, attribute) version = "";
  @field(String, attribute) creator = "";
  @field(String, { xml: { as: "attribute", namespace: XSI } }) schemaLocation = "";
  @field([Track], { name: "trk" }) tracks: Track[] = [];
}

export const GPX = `<g:gpx xmlns:g="http://www.topografix.com/GPX/1/0" xmlns:x="${XSI}" x:schemaLocation="a b"
  version="1.0" creator="me"><g:trk><g:trkseg><g:trkpt lat=" +46.50 " lon="-.5"><g:ele>1E3</g:ele></g:trkpt></g:trkseg></g:trk></g:gpx>`;

@serializable("Dependency")
export class Dependency {
  @field(String) artifactId = "";
  @field(String, { optional: true }) version?: string;
  @field(Boolean, { optional: true }) optional = false;
}

@serializable("project", { xml: { namespace: "http://maven.apache.org/POM/4.0.0" } })
export class Project {
  @field(String) version = "";
  @field([String], { xml: { item: "module" } }) modules: string[] = [];
  @field([Dependency], { xml: { item: "dependency" } }) dependencies: Dependency[] = [];
}

export const POM = `<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="${XSI}" xsi:schemaLocation="a b">
  <version>1.10</version>
  <dependencies>
    <!-- only one -->
    <dependency><artifactId>junit</artifactId><version>4.0</version><optional> 1 </optional></dependency>
  </dependencies>
  <properties><project.build.sourceEncoding>UTF-8</project.build.sourceEncoding></properties>
</project>`;

@serializable("Payment")
export class Payment {
  @field(BigInt) cents = 0n;
  @field(nullable(Date)) cleared: Date | null = null;
  @field(String, { optional: true }) type?: string;
}

@serializable("CardPayment")
export class CardPayment extends Payment {
  @field(String) last4 = "";
}

@serializable("Body")
export class Body {
  @field([Payment], { name: "Statement", xml: { item: "payment", namespace: "urn:bank" } }) payments: Payment[] = [];
}

@serializable("Envelope", { xml: { namespace: SOAP } })
export class Envelope {
  @field(Body, { name: "Body", xml: { namespace: SOAP } }) body = new Body();
}

export const ENVELOPE = `<SOAP-ENV:Envelope xmlns:SOAP-ENV="${SOAP}" xmlns:i="${XSI}" xmlns="urn:bank" xmlns:b="urn:bank">
  <SOAP-ENV:Header/>
  <SOAP-ENV:Body>
    <b:Statement>
      <payment i:type="b:CardPayment"><cents>9007199254740993</cents><cleared i:nil="true"/><last4>0042</last4></payment>
      <b:payment><cents i:type="xsd:long">+5</cents><cleared i:nil="false">2024-01-02Z</cleared></b:payment>
    </b:Statement>
  </SOAP-ENV:Body>
</SOAP-ENV:Envelope>`;

export const SAMPLES = [
  ["RSS", RSS, Rss],
  ["Atom", FEED, Feed],
  ["GPX", GPX, Gpx],
  ["a POM", POM, Project],
  ["SOAP", ENVELOPE, Envelope],
] as const;
