<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up: three cooling pumps, of which two are needed, on two switchboards. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no-cooling">
      <or>
        <basic-event name="strainer"/>
        <atleast min="2">
          <gate name="train-1"/>
          <gate name="train-2"/>
          <gate name="train-3"/>
        </atleast>
      </or>
    </define-gate>
    <define-gate name="train-1">
      <or><basic-event name="pump-1"/><gate name="port-power"/></or>
    </define-gate>
    <define-gate name="train-2">
      <or><basic-event name="pump-2"/><gate name="starboard-power"/></or>
    </define-gate>
    <define-gate name="train-3">
      <or>
        <basic-event name="pump-3"/>
        <house-event name="pump-3-stripped"/>
        <and><gate name="port-power"/><gate name="starboard-power"/></and>
      </or>
    </define-gate>
    <define-gate name="port-power">
      <or><basic-event name="port-generator"/><basic-event name="port-breaker"/></or>
    </define-gate>
    <define-gate name="starboard-power">
      <or><basic-event name="starboard-generator"/><basic-event name="starboard-breaker"/></or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-house-event name="pump-3-stripped"><constant value="false"/></define-house-event>
    <define-parameter name="pump-rate" unit="hours-1"><float value="1e-4"/></define-parameter>
    <define-basic-event name="strainer"><float value="0.001"/></define-basic-event>
    <define-basic-event name="pump-1">
      <exponential><parameter name="pump-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump-2">
      <exponential><parameter name="pump-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump-3">
      <exponential><parameter name="pump-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="port-generator">
      <Weibull><float value="4000"/><float value="2"/><float value="0"/><system-mission-time/></Weibull>
    </define-basic-event>
    <define-basic-event name="starboard-generator">
      <Weibull><float value="4000"/><float value="2"/><float value="0"/><system-mission-time/></Weibull>
    </define-basic-event>
    <define-basic-event name="port-breaker"><float value="0.002"/></define-basic-event>
    <define-basic-event name="starboard-breaker"><float value="0.002"/></define-basic-event>
  </model-data>
</opsa-mef>
