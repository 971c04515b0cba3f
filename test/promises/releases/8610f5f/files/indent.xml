<Collections size="1" colour="green">
  <collection _id="tags">
    <_string>a</_string>
    <_string/>
  </collection>
  <collection _id="lines">
    <Line sku="tea" unitCount="2"/>
    <Line sku="jam" unitCount="1"/>
  </collection>
  <collection _id="grid">
    <collection>
      <_number>1</_number>
      <_number>2</_number>
    </collection>
    <collection>
      <_number>3</_number>
    </collection>
  </collection>
  <collection _id="gaps">
    <_string>x</_string>
    <null/>
  </collection>
  <collection _id="days">
    <_string>2026-03-04T05:06:07.089Z</_string>
  </collection>
  <_object _id="byName">
    <Line _id="first" sku="tea" unitCount="1"/>
  </_object>
  <collection _id="byId">
    <collection>
      <_number>18446744073709551616</_number>
      <_boolean>true</_boolean>
    </collection>
  </collection>
  <_object _id="totals" net="1.5" gross="2"/>
</Collections>