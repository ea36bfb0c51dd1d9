<topology id="Star">
  <switch id="Star_center">
    <edge source="Star_center" destination="Star_0" bandwidth="1000000000" id="Star_center_Star_0_1000000000" />
    <edge source="Star_center" destination="Star_1" bandwidth="1000000000" id="Star_center_Star_1_1000000000" />
    <edge source="Star_center" destination="Star_2" bandwidth="1000000000" id="Star_center_Star_2_1000000000" />
  </switch>
  <host id="Star_0">
    <edge source="Star_0" destination="Star_center" bandwidth="1000000000" id="Star_0_Star_center_1000000000" />
  </host>
  <host id="Star_1">
    <edge source="Star_1" destination="Star_center" bandwidth="1000000000" id="Star_1_Star_center_1000000000" />
  </host>
  <host id="Star_2">
    <edge source="Star_2" destination="Star_center" bandwidth="1000000000" id="Star_2_Star_center_1000000000" />
  </host>
</topology>
