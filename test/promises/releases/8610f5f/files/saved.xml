<collection>
  <Line sku="tea" unitCount="2"/>
  <Line sku="jam" unitCount="1"/>
</collection>
