<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-burin-job">
    <comment>Burin job</comment>
    <sub-class-of type="application/json"/>
    <icon name="burin"/>
    <glob pattern="*.burin"/>
  </mime-type>
  <mime-type type="application/x-burin-compound">
    <comment>Burin compound surface</comment>
    <sub-class-of type="application/json"/>
    <icon name="burin"/>
    <glob pattern="*.compound"/>
  </mime-type>
  <!-- Debian 12's own list lacks it. -->
  <mime-type type="model/step">
    <comment>STEP model</comment>
    <sub-class-of type="text/plain"/>
    <magic><match type="string" offset="0" value="ISO-10303-21;"/></magic>
    <glob pattern="*.step"/>
    <glob pattern="*.stp"/>
  </mime-type>
</mime-info>
