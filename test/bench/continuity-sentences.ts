// Model-written sentences for planting, set down before the rules were. Do not tune the rules on them.
// {N} is the character, {O} someone of the other sex, {C} a colour they do not have, {A} an age they are not.

const lines = (text: string) => text.trim().split(/\s*\n\s*/);

export const EYE_SLIPS = lines(`
  {N}'s {C} eyes narrowed against the wind.
  {N} raised {her} {C} eyes from the page.
  {N} turned from the window. {Her} eyes were {C}, and very tired.
  The lamp showed nothing in {N}'s wide {C} eyes but impatience.
  {C}-eyed {N} was the last to leave the table.
  {N} had {C} eyes and a stubborn chin.
  {N}'s eyes were a clear, cold {C}.
  {N}'s eyes, {C} and unblinking, followed the servant out.
  "You are late," said {N}, {her} {C} eyes flashing.
  {O} could not meet {N}'s {C} eyes.
  Tears stood in the {C} eyes of {N}.
  {N} fixed {her} sharp {C} eyes on the door and waited.
  {N} laughed, and {her} {C} eyes all but vanished.
  {N}, with {her} {C} eyes half shut, listened to the rain.
  Something flickered in {N}'s pale {C} eyes.
  {N} said nothing for a while. {She} rubbed {her} {C} eyes and yawned.
  {N}'s {C} gaze swept the room.
  {N} blinked, {C} eyes bright with mischief.
  {N}'s eyes were as {C} as ever.
  {N}, whose {C} eyes missed nothing, put down the cup.
  The {C} of {N}'s eyes seemed deeper than usual that morning.
  {N} looked up at {O} with steady {C} eyes.
  {N}'s {C} eyes did not leave the road.
  {N} is at the gate already, and {her} eyes are {C} and hard.
  {N} was tall and {C}-eyed, and walked with a stoop.
  {N} bent over the map. The candle lit {her} {C} eyes from below.
  {O} nodded to {N}, whose eyes were {C} and full of questions.
  A smile reached {N}'s {C}, deep-set eyes.
  {N} opened {her} eyes. They were {C}.
  {N}'s big {C} eyes were like two lamps in the dusk.`);

export const HAIR_SLIPS = lines(`
  The wind tugged at {N}'s {C} hair.
  {N} pushed {her} {C} hair out of {her} face.
  {N}'s hair was {C} and badly cut.
  {N} came in from the rain. {Her} {C} hair was plastered to {her} skull.
  The {C}-haired {N} stood a little apart.
  {N} had thick {C} hair that no comb could manage.
  {N} ran a hand through {her} untidy {C} hair.
  {N} shook {her} {C} curls.
  A strand of {N}'s {C} hair had come loose.
  {N} tucked a lock of {C} hair behind {her} ear.
  {N}'s hair, {C} as ever, needed washing.
  "No," {N} said, tossing {her} long {C} hair.
  Snow was settling on {N}'s {C} locks.
  {N}, a thin figure with {C} hair, waited by the stairs.
  {N} wore {her} {C} hair tied back with a string.
  {O} picked a leaf from {N}'s short {C} hair.
  {N} bowed {her} {C} head.
  {N}'s mop of {C} hair appeared above the wall.
  {N} took off {her} hat, and {her} {C} hair fell about {her} ears.
  {N} sat by the stove drying {her} hair, which was {C} and very fine.`);

export const AGE_SLIPS = lines(`
  {N} was {A} years old and tired of being told so.
  {N}, aged {A}, signed the register.
  The {A}-year-old {N} took the stairs two at a time.
  At {A}, {N} is the steadiest of them all.
  {N} was only {A}, after all.`);

export const DEAD_SLIPS = lines(`
  {N} walked into the room and sat down.
  "We should go," said {N}.
  "Is there any bread left?" {N} asked.
  {N} laughed and poured another glass.
  At dawn {N} saddled a horse and rode north.
  The door opened, and {N} came in with the lamp.
  {N} was waiting for them at the bridge.
  {N} slowly shook {her} head.
  {O} and {N} crossed the yard together.
  {N} and {O} quarrelled all the way home.
  Without a word, {N} handed over the key.
  {N}, still out of breath, leaned against the wall.
  {N} picks up the knife and tests its edge.
  Then {N} drew the curtains.
  When the bell rang, {N} hurried downstairs.
  {N} stood at the window, counting the carts.
  "Enough!" {N} struck the table with {her} fist.
  {O} looked round as {N} entered.
  The next morning {N} bought a pair of boots.
  {N} took {O} by the arm.
  Behind them {N} coughed.
  {N} ate in silence.
  It was {N} who answered the door.
  {N} whistled for the dog; it would not come.
  Smiling, {N} unfolded the map.
  {N} knelt and lit the fire.
  Later that evening {N} joined them for supper.
  {N} looked at the clock and frowned.
  "Not today," murmured {N}, turning away.
  {O} found {N} in the kitchen, peeling apples.
  {N} got up, stretched, and went to find {her} coat.
  Meanwhile {N} was busy mending a strap.
  {N} gave a short nod.
  But {N} only shrugged.
  {N} put {her} shoulder to the cart and heaved.`);

export const TRAIT_LOOK_ALIKES = lines(`
  {N}'s eyes were red from crying.
  {N}'s sister had {C} eyes.
  {N} looked into the stranger's {C} eyes.
  {N} had always wished for {C} eyes.
  {N}'s eyes were not {C}, whatever the song said.
  Were {N}'s eyes {C}?
  In the dream {N}'s eyes were {C}.
  The painter had given {N} {C} eyes.
  In the portrait, {N}'s {C} eyes followed you about the room.
  {N} met a pair of {C} eyes across the table.
  {N} picked up the child. Its {C} eyes were wide.
  {N} smiled at the newcomer. {Her} {C} eyes did not smile back.
  {N}'s eyes were fixed on the {C} door.
  {N} liked people with {C} eyes.
  If {N} had {C} eyes, the likeness would be perfect.
  {N}'s eyes had been {C} when {she} was born.
  {N} watched the cat close its {C} eyes.
  {N} turned to {her} cousin, whose {C} eyes were shut.
  {N} had a black eye for a week.
  The {C}-eyed clerk showed {N} to a chair.
  {N}'s eyes looked almost {C} in that light.
  {N} gazed into {her} {C} eyes and saw a stranger there.
  {N} felt {C} eyes watching from the hedge.
  {N} drew a face with {C} eyes on the slate.
  {N}'s hair was white with flour.
  {N} found a grey hair on {her} sleeve.
  As a baby {N} had white hair.
  {N}'s hair was gold in the sunset.
  {N} pulled on the wig and arranged {her} white curls.
  {N} brushed {her} mother's white hair.
  {N} was {A} years old when the mill burned.
  {N} was {A} miles from home.
  {O} said, wrongly, that {N} had {C} eyes.
  Unlike {N}, the boy had {C} eyes.
  {N}'s horse rolled its {C} eyes.`);

export const DEAD_LOOK_ALIKES = lines(`
  {O} remembered how {N} laughed at such things.
  {N} had walked this road a hundred times.
  In the dream {N} stood at the foot of the bed and smiled.
  "{N} said the same thing once," {O} whispered.
  They carried {N} up the hill on a door.
  {N} lay in the chapel with a candle at {her} head.
  {N} would have laughed.
  {N} never came back.
  {N} looked peaceful at last.
  From the portrait over the hearth {N} gazed down on them.
  {O} still wore the ring {N} gave away so lightly.
  The boy frowned just as {N} frowned.
  Did {N} walk here too?
  {N}'s ghost walked the battlements, the servants said.
  "Keep the key safe," {N} wrote in {her} last letter.
  {N} always said that rain was lucky.
  Years before, {N} planted the pear tree by the gate.
  {N} used to sing on the stairs.
  {O} thought of the night {N} rode away.
  {N} died as {she} had lived.
  {N} left three daughters and a heap of debts.
  The grave of {N} stood under a yew.
  {N} was buried on a Tuesday.
  For a moment it seemed that {N} stood beside the well.
  {O} closed {O's} eyes and the memory came. {N} ran down the beach, shouting.
  If {N} walked in now, nobody would know what to say.
  {N}'s brother opened the door.
  {N} loved this garden.
  Nobody who knew {N} spoke of it.
  {O} imagined it clearly: {N} opened the gate and waved.
  {N} did not answer, and never would.
  The news about {N} reached the town by noon.
  A man dressed like {N} crossed the square.
  {N} haunted every room of that house.
  In the old photograph {N} held a fishing rod.`);
