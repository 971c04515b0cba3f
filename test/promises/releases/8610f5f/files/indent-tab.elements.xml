<?xml version="1.0" encoding="UTF-8"?>
<Page>
	<items>
		<sku>tea</sku>
		<unitCount>2</unitCount>
	</items>
	<items>
		<sku>jam</sku>
		<unitCount>1</unitCount>
	</items>
</Page>