<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mcap">
    <comment>MCAP recording</comment>
    <alias type="application/mcap"/>
    <generic-icon name="video-x-generic"/>
    <magic>
      <match type="string" offset="0" value="\x89MCAP0\r\n"/>
    </magic>
    <glob pattern="*.mcap"/>
  </mime-type>
</mime-info>
