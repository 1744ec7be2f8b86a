// Paper cannot be unfolded, so it gets every card and fold. A line says if there are too many.
(() => {
  const MOST_PRINTED = 500;
  let undo = null;

  function unfold() {
    if (undo) return;
    const folds = [...document.querySelectorAll("#workings details:not([open])")];
    const open = (isOpen) => folds.forEach((fold) => fold.toggleAttribute("open", isOpen));
    open(true);
    undo = [() => open(false), cards.own().lend(MOST_PRINTED), blocks.lend()];
  }

  function refold() {
    undo?.forEach((step) => step());
    undo = null;
  }

  // Not the media query: it flips while the pages are counted, and the paper then ends too soon.
  addEventListener("beforeprint", unfold);
  addEventListener("afterprint", refold);
})();
