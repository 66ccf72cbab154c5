<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>io.github.tofscope.Tofscope</id>
  <name>Tofscope</name>
  <summary>Tune and measure depth cameras</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <developer id="io.github.tofscope"><name>The Tofscope developers</name></developer>
  <description>
    <p>
      A bench instrument for three time-of-flight cameras: the ESPROS epc660, the CubeEye S110D and
      the Panasonic CDM-GCGC1ZA. Each also comes as a virtual camera, so you can try it without one.
    </p>
    <ul>
      <li>Change any register, and watch depth and the point cloud follow</li>
      <li>Measure noise and accuracy, search for the best settings, and calibrate against a wall</li>
      <li>Record raw frames in files that ROS 2 tools read, replay them exactly, and export them</li>
      <li>Run the same work and test plans from the command line</li>
    </ul>
    <p>
      It follows the datasheets and has been tested against simulated devices only. A camera on USB
      needs a udev rule, which the command line prints.
    </p>
  </description>
  <launchable type="desktop-id">io.github.tofscope.Tofscope.desktop</launchable>
  <url type="homepage">https://github.com/tofscope/Tofscope</url>
  <screenshots>
    <screenshot type="default">
      <caption>Depth, amplitude and the point cloud beside the settings</caption>
      <image>https://raw.githubusercontent.com/tofscope/Tofscope/main/docs/images/window.png</image>
    </screenshot>
    <screenshot>
      <caption>A sweep of the integration time</caption>
      <image>https://raw.githubusercontent.com/tofscope/Tofscope/main/docs/images/tune.png</image>
    </screenshot>
    <screenshot>
      <caption>The error before and after a calibration</caption>
      <image>https://raw.githubusercontent.com/tofscope/Tofscope/main/docs/images/calibrate.png</image>
    </screenshot>
  </screenshots>
  <provides>
    <binary>tofscope</binary>
    <binary>tofscope-cli</binary>
    <mediatype>application/x-mcap</mediatype>
  </provides>
  <requires>
    <display_length compare="ge">720</display_length>
  </requires>
  <recommends>
    <control>keyboard</control>
    <control>pointing</control>
  </recommends>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-21">
      <description>
        <p>The first release.</p>
      </description>
    </release>
  </releases>
</component>
