// What a column is for, from its name in the writer's language or from a note in its heading.
import type { Stage } from './board';

/** Whole names only: “Not done” and “Reviews to write” are no stage. */
const NAMES: Record<Stage, string> = {
  doing: `doing, in progress, progress, work in progress, wip, working, working on, working on it, under way, underway,
    ongoing, started, active, current, now, writing, drafting, en cours, in arbeit, in bearbeitung, läuft, en curso,
    en progreso, en proceso, haciendo, in corso, em andamento, em progresso, em curso, fazendo, bezig, mee bezig,
    in uitvoering, pågår, pågående, i gang, kesken, w toku, w trakcie, probíhá, folyamatban, devam ediyor, yapılıyor,
    в работе, в процессе, в роботі, у процесі, σε εξέλιξη, 进行中, 進行中, 作業中, 진행 중, قيد التنفيذ, בתהליך, प्रगति में`,
  review: `review, in review, to review, for review, under review, needs review, ready for review, awaiting review,
    reviewing, to check, checking, à relire, relecture, en relecture, à vérifier, à valider, prüfen, zu prüfen, prüfung,
    in prüfung, durchsicht, revisión, en revisión, por revisar, para revisar, revisione, in revisione, da rivedere,
    revisão, em revisão, nakijken, ter controle, granskning, att granska, til gennemsyn, tarkistettavana,
    do sprawdzenia, ke kontrole, ellenőrzés, incelemede, на проверке, проверка, на перевірці, προς έλεγχο, 待审核, 审核中,
    待審核, レビュー, レビュー中, 確認待ち, 검토, 검토 중, قيد المراجعة, בבדיקה, समीक्षा`,
  done: `done, all done, complete, completed, finished, closed, fait, faits, fini, terminé, terminés, terminées, erledigt,
    fertig, abgeschlossen, hecho, hechas, terminado, completado, listo, fatto, finito, completato, feito, concluído,
    pronto, klaar, gedaan, voltooid, klart, färdigt, færdig, ferdig, valmis, zrobione, gotowe, hotovo, kész, bitti,
    tamamlandı, готово, сделано, выполнено, зроблено, ολοκληρώθηκε, 完成, 已完成, 完了, 완료, مكتمل, تم, בוצע, पूर्ण`,
};

const lettersOf = (name: string): string => name.normalize('NFKD').toLowerCase().replace(/\P{L}/gu, '');

let stagesByName: Map<string, Stage> | undefined;

export function stageNamed(title: string): Stage | undefined {
  stagesByName ??= new Map(
    (Object.keys(NAMES) as Stage[]).flatMap((stage) =>
      NAMES[stage].split(',').map((name) => [lettersOf(name), stage] as const),
    ),
  );
  return stagesByName.get(lettersOf(title.replace(/\(.*\)/, '')));
}

/** `## On the anvil <!-- doing -->`. It outranks the name, and `none` makes a column an ordinary one. */
export const STAGE_NOTE = /[ \t]*(?:<!--|%%)[ \t]*(doing|review|done|none)[ \t]*(?:-->|%%)/i;

export function stageNoted(heading: string): Stage | 'none' | undefined {
  return STAGE_NOTE.exec(heading)?.[1]?.toLowerCase() as Stage | 'none' | undefined;
}

/** The Obsidian Kanban plugin marks a column that ticks its cards with a line of `**Complete**`, translated. */
export function marksDone(paragraph: string): boolean {
  return /^\*\*[^*\n]+\*\*\s*$/.test(paragraph) && stageNamed(paragraph) === 'done';
}
