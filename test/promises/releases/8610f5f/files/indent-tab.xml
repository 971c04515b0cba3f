<?xml version="1.0" encoding="UTF-8"?>
<Page>
	<collection _id="items">
		<Line sku="tea" unitCount="2"/>
		<Line sku="jam" unitCount="1"/>
	</collection>
</Page>