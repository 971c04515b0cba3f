<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/"
     xmlns:content="http://purl.org/rss/1.0/modules/content/">
  <channel>
    <title>Orchard notes</title>
    <atom:link href="https://example.org/feed.xml" rel="self" type="application/rss+xml"/>
    <link>https://example.org/</link>
    <description>A sample feed.</description>
    <item>
      <title>Pruning &amp; grafting</title>
      <link>https://example.org/pruning</link>
      <category>Apples</category>
      <pubDate>Tue, 04 Mar 2025 09:30:00 GMT</pubDate>
      <category><![CDATA[How-to]]></category>
      <dc:creator>The gardener</dc:creator>
      <content:encoded><![CDATA[<p>Cut <em>above</em> a bud.</p>]]></content:encoded>
    </item>
    <item>
      <title>007</title>
      <category>Podcast</category>
      <enclosure url="https://example.org/007.mp3" length="1048576" type="audio/mpeg"/>
    </item>
  </channel>
</rss>
