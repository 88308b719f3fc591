/**
 * Lets a chart be moved through time by dragging, by the wheel and by keys.
 * @param {HTMLElement} chart
 * @param {() => {slots: number, slotPx: number}} view how many bars fit, and how wide each is
 * @param {(bars: number) => void} pan moves the view, back in time if negative
 */
export function onPan(chart, view, pan) {
  /** Movement of less than a bar, which counts towards the next one. */
  let restPx = 0;
  let pointerX = 0;

  /** @param {number} px */
  function move(px) {
    const { slotPx } = view();
    const bars = Math.trunc((restPx + px) / slotPx);
    restPx += px - bars * slotPx;
    if (bars) pan(bars);
  }

  chart.addEventListener("pointerdown", (event) => {
    if (event.button === 0) chart.setPointerCapture(event.pointerId);
    [pointerX, restPx] = [event.clientX, 0];
  });
  chart.addEventListener("pointermove", (event) => {
    if (chart.hasPointerCapture(event.pointerId)) move(pointerX - event.clientX);
    pointerX = event.clientX;
  });
  chart.addEventListener("wheel", (event) => {
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    const pageScrolls = document.documentElement.scrollHeight > innerHeight;
    if (event.ctrlKey || (pageScrolls && !sideways)) return;
    event.preventDefault();
    move(sideways ? event.deltaX : event.deltaY);
  });
  chart.addEventListener("keydown", (event) => {
    const { slots } = view();
    const bars = {
      ArrowLeft: -1,
      ArrowRight: 1,
      PageUp: -slots,
      PageDown: slots,
      Home: -Infinity,
      End: Infinity,
    }[event.key];
    if (!bars || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    pan(bars);
  });
}
